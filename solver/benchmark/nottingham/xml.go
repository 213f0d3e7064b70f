package nottingham

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// maxElements is some ten times the number in the largest published instance.
const maxElements = 2_000_000

// node is an element or an attribute. Attributes are children whose names begin with "@".
type node struct {
	name     string
	line     int
	text     []byte
	children []*node
}

// String names a node in an error.
func (n *node) String() string {
	if name, isAttribute := strings.CutPrefix(n.name, "@"); isAttribute {
		return "the attribute " + name
	}
	return "<" + n.name + ">"
}

// parse returns a node that holds what is at the top level of the file.
func parse(content string) (*node, error) {
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil || utf8.ValidString(content) {
			// The file is in ASCII, or was decoded by its byte-order mark, or was saved anew in UTF-8.
			return input, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	open := []*node{{line: 1}}
	for elements := 0; ; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		parent := open[len(open)-1]
		if errors.Is(err, io.EOF) {
			return parent, nil
		} else if err != nil {
			return nil, explainSyntax(err, line, parent)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if elements++; elements > maxElements {
				return nil, fmt.Errorf("line %d: the file has more than %d elements", line, maxElements)
			}
			element := newElement(token, line)
			parent.children, open = append(parent.children, element), append(open, element)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.text = append(parent.text, token...)
		case xml.Directive:
			return nil, fmt.Errorf("line %d: a declaration such as <!DOCTYPE> is not supported", line)
		}
	}
}

func newElement(start xml.StartElement, line int) *node {
	element := &node{name: start.Name.Local, line: line}
	for _, attribute := range start.Attr {
		name := attribute.Name
		aboutXML := name.Space == "xmlns" || name.Local == "xmlns" ||
			name.Local == "schemaLocation" || name.Local == "noNamespaceSchemaLocation"
		if !aboutXML {
			element.children = append(element.children, &node{name: "@" + name.Local, line: line, text: []byte(attribute.Value)})
		}
	}
	return element
}

func explainSyntax(err error, line int, inside *node) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !isSyntax:
		return fmt.Errorf("line %d: %w", line, err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF") && inside.name != "":
		return fmt.Errorf("line %d: the file ends inside %s of line %d", syntax.Line, inside, inside.line)
	case syntax.Msg == "invalid UTF-8":
		return fmt.Errorf("line %d: invalid UTF-8; save the file in UTF-8, or declare its encoding", syntax.Line)
	default:
		return fmt.Errorf("line %d: %s", syntax.Line, syntax.Msg)
	}
}
