package document

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"graphmeter/internal/files/input"
)

// An element is one whose end has not yet been read.
type element struct {
	name       string
	attributes []attribute
	// text is what stands before its first child.
	text     []byte
	isParent bool
}

func (e *element) get(name string) string { return valueOf(e.attributes, name) }

// walkXML shows each element at its start and at its end, with its parent. It keeps only the open ones. The
// decoder knows XML's five entities and no others, so nothing is expanded or fetched.
func walkXML(text io.Reader, start, end func(e, parent *element) error) error {
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(name string, text io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf") { // the input has decoded it
			return text, nil
		}
		code, err := input.FindEncoding(name)
		if err != nil {
			return nil, err
		}
		return code.NewDecoder().Reader(text), nil
	}
	open := make([]element, 1, mostNesting+1)
	for {
		token, err := decoder.Token()
		switch last := len(open) - 1; token := token.(type) {
		case xml.StartElement:
			if last == mostNesting {
				err = errNesting
				break
			}
			open[last].isParent, open = true, open[:last+2]
			e := &open[last+1]
			*e = element{name: token.Name.Local, attributes: e.attributes[:0], text: e.text[:0]}
			for _, a := range token.Attr {
				e.attributes = append(e.attributes, attribute{a.Name.Local, a.Value})
			}
			err = start(e, &open[last])
		case xml.CharData:
			if !open[last].isParent {
				open[last].text = append(open[last].text, token...)
			}
		case xml.EndElement:
			err, open = end(&open[last], &open[last-1]), open[:last]
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
			if err = fmt.Errorf("the XML is damaged: %s", fault.Msg); fault.Msg == "unexpected EOF" {
				err = errCut
			}
		}
		if line, _ := decoder.InputPos(); err != nil {
			return atLine(line, err)
		}
	}
}
