package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
	"graphmeter/io/edges"
)

// A Stream is one rank's share of a file of "+ u v [w]" and "- u v" lines, in their order.
type Stream struct {
	// Total counts the updates on all ranks.
	Total   int64
	Updates []Update
	// Ends has two ids for each update.
	Ends ids.Table
}

// An Update is a line of a stream, without its ids.
type Update struct {
	// Number is how many come before it.
	Number  int64
	Weight  float64
	Deletes bool
}

// ReadStream reads a whole stream, so that a bad line shows before anything has changed. Its ids
// are names or numbers, as the graph's are. It is collective.
func ReadStream(c *comm.Comm, path, encoding string, named bool) (*Stream, error) {
	in, err := input.Open(c, path, input.Options{Encoding: encoding})
	if err != nil {
		return nil, err
	}
	if kind := foreignKind(in.Head); kind != "" {
		return nil, fmt.Errorf("%s is %s, not a stream of updates", in.Name, kind)
	}
	if len(in.Parts) > 1 {
		return nil, fmt.Errorf("%s has several files, but a stream has an order, and so is one", path)
	}
	team, reader := par.NewTeam(c.Threads()), &idReader{named: named}
	blocks := par.NewPrivate[[]*Stream](team)
	total, err := in.Run(c, team, input.Scan{Count: input.LinesThat(isUpdate), Parse: func(worker int, block input.Block) (int, error) {
		s := &Stream{Total: block.Record}
		at, err := s.parse(block.Text, reader)
		if len(s.Updates) > 0 {
			*blocks.Of(worker) = append(*blocks.Of(worker), s)
		}
		return at, err
	}})
	if err != nil {
		return nil, err
	}
	parts := par.Drain(nil, blocks)
	slices.SortFunc(parts, func(a, b *Stream) int { return cmp.Compare(a.Total, b.Total) })
	all := &Stream{Total: total}
	updates, numbers := make([][]Update, len(parts)), make([][]int64, len(parts))
	for i, part := range parts {
		updates[i], numbers[i], all.Ends.Names = part.Updates, part.Ends.Numbers, append(all.Ends.Names, part.Ends.Names...)
	}
	all.Updates, all.Ends.Numbers = slices.Concat(updates...), slices.Concat(numbers...)
	return all, nil
}

func isUpdate(line []byte) bool {
	if line[0] == '+' || line[0] == '-' {
		return true
	}
	line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF")))
	return len(line) > 0 && !isComment(line)
}

// parse returns the offset of the first bad line.
func (s *Stream) parse(text []byte, reader *idReader) (at int, _ error) {
	if lines := bytes.Count(text, []byte{'\n'}); !reader.named {
		s.Updates, s.Ends.Numbers = make([]Update, 0, lines), make([]int64, 0, 2*lines)
	}
	for line := range bytes.Lines(text) {
		if isUpdate(line) && (reader.named || !s.takePlain(text[at:])) {
			if err := s.take(line, reader); err != nil {
				return at, err
			}
		}
		at += len(line)
	}
	return 0, nil
}

func (s *Stream) add(weight float64, deletes bool) {
	s.Updates = append(s.Updates, Update{s.Total, weight, deletes})
	s.Total++
}

// takePlain takes a first line of unsigned numbers with single spaces, as most are.
func (s *Stream) takePlain(text []byte) bool {
	if (text[0] != '+' && text[0] != '-') || text[1] != ' ' {
		return false
	}
	from, between := cells.Digits(text, 2)
	if between == 2 || text[between] != ' ' {
		return false
	}
	to, end := cells.Digits(text, between+1)
	if end == between+1 {
		return false
	}
	weight := 1.0
	if start := end + 1; text[0] == '+' && text[end] == ' ' {
		if weight, end = cells.Decimal(text, start); end == start {
			return false
		}
	}
	if text[end] != '\n' {
		return false
	}
	s.Ends.Numbers = append(s.Ends.Numbers, int64(from), int64(to))
	s.add(weight, text[0] == '-')
	return true
}

func (s *Stream) take(line []byte, reader *idReader) error {
	fields, err := cells.Split(nil, line, cells.Blanks)
	if err != nil {
		return err
	}
	if comment := slices.IndexFunc(fields, isComment); comment >= 3 {
		fields = fields[:comment]
	}
	weight, sign := 1.0, ""
	if len(fields) > 0 {
		sign = string(fields[0])
	}
	switch {
	case sign == "+" && len(fields) == 4:
		if weight, err = readWeight(fields[3], 0); err != nil {
			return err
		}
	case (sign != "+" && sign != "-") || len(fields) != 3:
		return fmt.Errorf(`expected "+ u v", "+ u v weight" or "- u v", but found %s`, cells.Quote(bytes.TrimSpace(line)))
	}
	for _, text := range fields[1:3] {
		switch number, name, err := reader.parse(text); {
		case err != nil:
			return err
		case name != nil:
			s.Ends.Names = append(s.Ends.Names, string(name))
		default:
			s.Ends.Numbers = append(s.Ends.Numbers, number)
		}
	}
	s.add(weight, sign == "-")
	return nil
}

// AppendUpdate appends a line of a stream.
func AppendUpdate(text []byte, e edges.Edge, deletes, weighted bool) []byte {
	sign := "+ "
	if deletes {
		sign = "- "
	}
	text = strconv.AppendInt(append(strconv.AppendInt(append(text, sign...), e.From, 10), ' '), e.To, 10)
	if weighted && !deletes {
		text = cells.AppendReal(append(text, ' '), e.Weight)
	}
	return append(text, '\n')
}
