package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// RosterSchedule keeps a ward's coming periods rostered. On creation, on an edit and at each tick
// it makes sure that there is a RosterRequest for the current period and those ahead.
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:shortName=rsched,categories=wardrota
// +kubebuilder:printcolumn:name="Ward",type=string,JSONPath=`.spec.template.wardRef.name`
// +kubebuilder:printcolumn:name="Schedule",type=string,JSONPath=`.spec.schedule`
// +kubebuilder:printcolumn:name="Suspend",type=boolean,JSONPath=`.spec.suspend`
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Next",type=string,JSONPath=`.status.nextScheduleTime`
// +kubebuilder:printcolumn:name="Message",type=string,priority=1,JSONPath=`.status.conditions[?(@.type=="Ready")].message`
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type RosterSchedule struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`

	// spec says which periods to roster, and when.
	Spec RosterScheduleSpec `json:"spec"`

	// status says when the schedule last ran.
	// +kubebuilder:default={observedGeneration:-1}
	// +optional
	Status RosterScheduleStatus `json:"status,omitzero"`
}

// RosterScheduleSpec says which periods to roster, and when.
type RosterScheduleSpec struct {
	// schedule is a cron of five fields in the ward's time zone, such as "0 6 * * 1". Each tick
	// also tries to improve the periods that are still drafts.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=128
	Schedule string `json:"schedule"`

	// periods divides the calendar.
	Periods Periods `json:"periods"`

	// template is what each request holds besides its period. An edit reaches the periods that
	// have not ended. Pins go to their own period, and history to the first.
	Template RequestTemplate `json:"template"`

	// historyLimit is how many requests for ended periods are kept. The Rosters of older ones go
	// by the template's deletionPolicy. The default is 3.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000
	// +optional
	HistoryLimit *int32 `json:"historyLimit,omitempty"`

	// suspend stops the schedule from acting. Its requests go on being repaired. The default is false.
	// +optional
	Suspend bool `json:"suspend,omitempty"`
}

// Periods divides the calendar by a number of days or of calendar months.
// +kubebuilder:validation:XValidation:rule="has(self.days) != has(self.months)",message="needs exactly one of days and months"
// +kubebuilder:validation:XValidation:rule="!has(self.months) || self.anchor.substring(8, 10) == '01'",message="with months, anchor must be the first of a month"
type Periods struct {
	// anchor is the first day of the first period. Until then, that period counts as the current one.
	Anchor Date `json:"anchor"`

	// days is the length of each period. Give either this or months.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=366
	// +optional
	Days int32 `json:"days,omitempty"`

	// months is the length of each period in calendar months. Give either this or days.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=12
	// +optional
	Months int32 `json:"months,omitempty"`

	// ahead is how many periods after the current one are kept rostered. The default is 1.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=24
	// +optional
	Ahead *int32 `json:"ahead,omitempty"`
}

// RequestTemplate is a RosterRequest's spec without its period.
type RequestTemplate struct {
	// wardRef names a Ward in the same namespace.
	WardRef Reference `json:"wardRef"`

	RequestSettings `json:",inline"`
}

// RosterScheduleStatus says when a schedule last ran.
type RosterScheduleStatus struct {
	Observed `json:",inline"`

	// lastScheduleTime is when the schedule last acted, at a tick or after an edit.
	// +optional
	LastScheduleTime *metav1.Time `json:"lastScheduleTime,omitempty"`

	// nextScheduleTime is the next tick. It is unset while the schedule is suspended or stalled.
	// +optional
	NextScheduleTime *metav1.Time `json:"nextScheduleTime,omitempty"`

	// requests are those for the current period and the periods ahead.
	// +kubebuilder:validation:MaxItems=25
	// +listType=atomic
	// +optional
	Requests []ObjectName `json:"requests,omitempty"`
}

// RosterScheduleList is a list of RosterSchedules.
// +kubebuilder:object:root=true
type RosterScheduleList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitempty"`
	Items           []RosterSchedule `json:"items"`
}
