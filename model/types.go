package model

import (
	"mama/model/internal/schema"
	"mama/model/internal/validate"
	"mama/model/internal/variable"
)

// The application.
type (
	Parameter   = schema.Parameter
	Rules       = schema.Rules
	Zone        = schema.Zone
	Processor   = schema.Processor
	Scheduling  = schema.Scheduling
	Task        = schema.Task
	State       = schema.State
	Entry       = schema.Entry
	Work        = schema.Work
	Call        = schema.Call
	Activity    = schema.Activity
	Branch      = schema.Branch
	Service     = schema.Service
	Retries     = schema.Retries
	Objective   = schema.Objective
	Failure     = schema.Failure
	Maintenance = schema.Maintenance
	Traffic     = schema.Traffic
	Dependence  = schema.Dependence
)

// Its management.
type (
	Architecture   = schema.Architecture
	ManagementTask = schema.ManagementTask
	Quorum         = schema.Quorum
	Connector      = schema.Connector
	ConnectorType  = schema.ConnectorType
	Silence        = schema.Silence
	ServicePolicy  = schema.ServicePolicy
	Policy         = schema.Policy
)

// Staged control pipelines.
type (
	Pipeline   = schema.Pipeline
	Stage      = schema.Stage
	Input      = schema.Input
	StagePart  = schema.StagePart
	Transition = schema.Transition
	Mode       = schema.Mode
)

// What an import could not tell.
type (
	Draft    = schema.Draft
	Guess    = schema.Guess
	Question = schema.Question
	Topic    = schema.Topic
)

// What a question may ask.
const (
	AskEntry  = schema.AskEntry
	AskNeed   = schema.AskNeed
	AskCopies = schema.AskCopies
	AskCaller = schema.AskCaller
)

// The editor's positions.
type (
	Layout = schema.Layout
	View   = schema.View
	Place  = schema.Place
	Point  = schema.Point
)

// Numbers, and where their names get values.
type (
	Number   = schema.Number
	Variable = variable.Variable
	Scope    = validate.Scope
	Derived  = validate.Derived
)

// Pointing at things, and saying what is wrong with them.
type (
	Ref      = schema.Ref
	Kind     = schema.Kind
	Problem  = schema.Problem
	Problems = schema.Problems
)

// Words with a meaning of their own in a file or a result.
const (
	Perfect      = schema.Perfect
	PaperRules   = schema.PaperRules
	Majority     = schema.Majority
	Never        = schema.Never
	Withdrawal   = schema.Withdrawal
	HangSuffix   = schema.HangSuffix
	StopSuffix   = schema.StopSuffix
	InputRate    = schema.InputRate
	InputCorrect = schema.InputCorrect
)

// The scheduling disciplines.
const (
	FCFS       = schema.FCFS
	Sharing    = schema.Sharing
	Infinite   = schema.Infinite
	Priority   = schema.Priority
	Preemptive = schema.Preemptive
)

// What a task keeps.
const (
	NoState   = schema.NoState
	KeptState = schema.KeptState
)

// The connectors.
const (
	AliveWatch  = schema.AliveWatch
	StatusWatch = schema.StatusWatch
	Notify      = schema.Notify
)

// The policies on silence.
const (
	Stop  = schema.Stop
	Stay  = schema.Stay
	Leave = schema.Leave
)

// How a request needs a call.
const (
	Required    = schema.Required
	Occasional  = schema.Occasional
	Optional    = schema.Optional
	Background  = schema.Background
	NeverCalled = schema.NeverCalled
)

// The kinds of thing in a model.
const (
	KindZone         = schema.KindZone
	KindProcessor    = schema.KindProcessor
	KindTask         = schema.KindTask
	KindAgent        = schema.KindAgent
	KindManager      = schema.KindManager
	KindConnector    = schema.KindConnector
	KindQuorum       = schema.KindQuorum
	KindEntry        = schema.KindEntry
	KindService      = schema.KindService
	KindParameter    = schema.KindParameter
	KindArchitecture = schema.KindArchitecture
	KindPipeline     = schema.KindPipeline
	KindCall         = schema.KindCall
	KindAlternative  = schema.KindAlternative
	KindQuorumMember = schema.KindQuorumMember
	KindActivity     = schema.KindActivity
	KindStage        = schema.KindStage
	KindFeed         = schema.KindFeed
)

// CanWithdraw reports whether [Connector.Withdraws] makes sense between parts of two kinds.
func CanWithdraw(kind ConnectorType, from, to Kind) bool { return schema.CanWithdraw(kind, from, to) }

// NumberOf writes x as a Number.
func NumberOf(x float64) Number { return schema.NumberOf(x) }
