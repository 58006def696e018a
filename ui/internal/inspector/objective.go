package inspector

import "mama/model"

// objective edits what a user group or an open stream has been promised.
func (f *form) objective(at lens[model.Objective]) {
	f.fold("Objective", at(f.ws.Model()).Given(), func() {
		f.number("Availability", "as 99.95%", into(at, func(o *model.Objective) *model.Number { return &o.Availability }))
		f.explain("The share of requests that succeed, and are not slow.")
		f.number("Window", "30d", into(at, func(o *model.Objective) *model.Number { return &o.Window }))
		f.explain("The period over which that is judged.")
		f.number("Response", "as 300ms", into(at, func(o *model.Objective) *model.Number { return &o.Response }))
		f.explain("Longer than this is slow. Think time is left out.")
		f.number("Percentile", "the mean, or as 99", into(at, func(o *model.Objective) *model.Number { return &o.Percentile }))
		f.explain("Of response times: the one that is limited.")
	})
}
