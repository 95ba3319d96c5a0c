package values

import (
	"bytes"
	"fmt"
	"strconv"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/machine/par"
)

// A Row is a line of a value file. The file of a count has one, without an id.
// A search may have added a Parent.
type Row struct{ ID, Value, Parent string }

// Read returns all rows of a file, on a job of one rank. With ids, each row must
// have one, and no id may repeat.
func Read(c *comm.Comm, path string, withIDs bool) (rows []Row, err error) {
	in, err := input.Open(c, path, input.Options{})
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	parse := func(fields [][]byte) error {
		switch {
		case !withIDs && len(fields) == 1:
			rows = append(rows, Row{Value: string(fields[0])})
			return nil
		case !withIDs:
			return fmt.Errorf("expected a count, but found %d fields", len(fields))
		case len(fields) != 2 && len(fields) != 3:
			return fmt.Errorf("expected an id and a value, but found %d fields", len(fields))
		case seen[string(fields[0])]:
			return fmt.Errorf("the vertex %s is listed twice", cells.Quote(fields[0]))
		}
		seen[string(fields[0])] = true
		rows = append(rows, Row{string(fields[0]), string(fields[1]), string(bytes.Join(fields[2:], nil))})
		return nil
	}
	_, err = in.Run(c, par.NewTeam(1), input.Scan{Parse: func(_ int, block input.Block) (int, error) {
		return eachRow(block.Text, parse)
	}})
	if err == nil && len(rows) == 0 {
		err = fmt.Errorf("%s is empty: it has no values", in.Name)
	}
	return rows, err
}

// ReadIDs returns the ids of a file that has one in each line, as a row of CSV. It is collective.
func ReadIDs(c *comm.Comm, path string) (string, error) {
	var list []byte
	var err error
	if c.Rank() == 0 {
		err = local.Run(1, func(alone *comm.Comm) (err error) {
			list, err = readIDs(alone, path)
			return err
		})
	}
	if err = c.Agree(err); err != nil {
		return "", err
	}
	return string(comm.Broadcast(c, list)), nil
}

func readIDs(c *comm.Comm, path string) (list []byte, _ error) {
	in, err := input.Open(c, path, input.Options{})
	if err != nil {
		return nil, err
	}
	_, err = in.Run(c, par.NewTeam(1), input.Scan{Parse: func(_ int, block input.Block) (int, error) {
		return eachRow(block.Text, func(fields [][]byte) error {
			if len(fields) != 1 {
				return fmt.Errorf("expected one id, but found %d fields; an id with blanks needs quotes", len(fields))
			}
			id := fields[0]
			if bytes.ContainsAny(id, ",\" \t") {
				id = cells.AppendQuoted(nil, string(id))
			}
			list = append(append(list, id...), ',')
			return nil
		})
	}})
	if err == nil && len(list) == 0 {
		err = fmt.Errorf("%s is empty: it has no ids", in.Name)
	}
	return bytes.TrimSuffix(list, []byte{','}), err
}

func isRow(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(line) > 0 && line[0] != '#' && line[0] != '%'
}

// fieldsOf returns none for a blank line or a comment.
func fieldsOf(line []byte) ([][]byte, error) {
	if !isRow(line) {
		return nil, nil
	}
	return cells.Split(nil, line, cells.Blanks)
}

// eachRow returns the offset of the first row that fails.
func eachRow(text []byte, parse func(fields [][]byte) error) (at int, _ error) {
	for line := range bytes.Lines(text) {
		fields, err := fieldsOf(line)
		if err == nil && isRow(line) {
			err = parse(fields)
		}
		if err != nil {
			return at, err
		}
		at += len(line)
	}
	return 0, nil
}

// Real returns the value as a float.
func (r Row) Real() (float64, error) { return cells.Real([]byte(r.Value), '.') }

// Whole returns the value with a whole number spelled in one way.
func (r Row) Whole() string {
	if number, err := cells.Whole([]byte(r.Value)); err == nil {
		return strconv.FormatInt(number, 10)
	}
	return r.Value
}
