package change

// What each change assumes, or what the analysis leaves out about it.
const (
	falseAlarms       = "A shorter timeout raises more false alarms, which mama does not count: a mere pause then causes a failover, and that can lose acknowledged writes."
	quickerAction     = "This assumes that it can be done in half the time, at no cost."
	splitBrain        = "This is a new way to choose among alternatives, and risks split brain, which mama does not count: make the deciders agree, or fence the server that they leave."
	lessHeadroom      = "Fewer copies leave less room for peaks of load, which mama does not count."
	distance          = "Calls and votes between zones take longer, which mama does not count."
	sharedLoad        = "A manager would load the processor that it shares with the application, which mama does not count."
	fixedNeed         = "The pool's need stays as it is: if its members vote, write need: majority."
	costOfCores       = "The cost of a processor is taken to grow with its cores."
	anyCopyServes     = "A second copy assumes that any copy can serve any request, and that a balancer or the callers spread requests over them."
	promotion         = "A standby assumes replication, and a failover manager that promotes it on that news and fences the old primary against split brain. Writes not yet replicated are lost."
	thirdMachine      = "Neither host can vouch for the other, so the watchdog runs on a third machine, such as a load balancer's, and checks with real requests. That machine is taken to fail as the hosts do, and to cost nothing."
	stateUnsaid       = "The model does not say whether the task keeps state, so it is taken to. If it keeps none, write state: none, and a plain copy will do."
	safeToRepeat      = "Retries assume that a request is safe to repeat. They add load, which mama does not count, and do not help with a server that hangs."
	answersProbes     = "Seeing a hang takes a check that makes a real request, with a timeout. That raises false alarms under load, which mama does not count."
	restartsLikeCrash = "This assumes that a restart ends a hang, and takes as long as after a crash."
	plannedAhead      = "A rolling restart assumes that the stop is planned, that each copy is drained first, and that old and new copies can run side by side."
)
