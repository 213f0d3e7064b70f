package v1alpha1

import "encoding/json"

// Parameter is a number or a word. It is kept as text, so that either can be written unquoted.
// +kubebuilder:validation:Type=""
// +kubebuilder:validation:XPreserveUnknownFields
type Parameter string

// UnmarshalJSON takes any value. Refusing one would keep a client from listing any request; the
// algorithm refuses it instead.
func (p *Parameter) UnmarshalJSON(data []byte) error {
	text := string(data)
	var quoted string
	if json.Unmarshal(data, &quoted) == nil {
		text = quoted
	}
	*p = Parameter(text)
	return nil
}
