package formats

import (
	"bytes"
	"regexp"
	"slices"

	"graphmeter/internal/files/cells"
)

// A relation stands between the ends of an edge, as in "1 -> 2" and "ann knows bob".
type relation struct {
	// arrow is what every row has, if it is one.
	arrow string
	width int
}

var (
	arrow         = regexp.MustCompile(`^(<?(-{1,2}|={1,2})>|<-{1,2}|--?|[→←↔])$`)
	forwardArrow  = regexp.MustCompile(`^([-=]+>|→)$`)
	backwardArrow = regexp.MustCompile(`^(<-+|←)$`)
)

// holds reports whether a row is like those of the head. A longer one may list further targets.
func (r *relation) holds(fields [][]byte) bool {
	fits := len(fields) <= r.width || slices.IndexFunc(fields, isRemark) == r.width
	return fits && (r.arrow == "" || string(fields[1]) == r.arrow)
}

// placeRelation takes the first and third columns for the ends, if the second is no vertex.
func (f *File) placeRelation(l *layout, body []row) error {
	if !most(body, func(r row) bool { return len(r.fields) > 2 }) {
		return nil
	}
	const doubt = "the second column may be a relation between the first and third; pass --columns 1,3 if so, and --columns 1,2 or 1,2,3 if not"
	if isNumeric(body, 1) {
		if f.options.Format == "" && areNumberedTriples(body) {
			return f.refuse(body, doubt)
		}
		return nil
	}
	middles := valuesIn(body, 1)
	found := &relation{width: 3}
	if last := string(body[len(body)-1].cell(1)); arrow.MatchString(last) && most(body, func(r row) bool { return arrow.Match(r.cell(1)) }) {
		found.arrow = last
	} else if f.options.Format != "" {
		return nil
	} else if settled, possible := standsBetween(body, middles); !possible {
		return nil
	} else if !settled {
		return f.refuse(body, doubt)
	}
	// A fourth field is a weight, or the point that ends a line of N-Triples.
	if every(body, func(r row) bool { return string(r.cell(3)) == "." }) || (!isNumeric(body, 2) && isNumeric(body, 3)) ||
		(found.arrow != "" && every(body, func(r row) bool { return len(r.fields) == 4 && r.isNumber(3) })) {
		found.width++
	}
	for i, r := range body {
		if len(r.fields) > 2 && (!found.holds(r.fields) || (found.arrow != "" && bytes.ContainsAny(r.fields[2], ",;"))) {
			return f.refuse(body[i:], "the rows have %s in the middle, but not each just two ids around it; "+
				"pass --format sif if further fields are targets, or --columns 1,3 to ignore them", cells.Quote(r.fields[1]))
		}
	}
	l.relation, l.target, l.weight = found, 2, 3
	if backwardArrow.MatchString(found.arrow) {
		l.source, l.target = 2, 0
	}
	f.info.Directed = f.info.Directed || forwardArrow.MatchString(found.arrow) || backwardArrow.MatchString(found.arrow)
	f.warn("the second column, as in %s, was read as a relation between the first and third; --columns chooses others", cells.Quote(body[len(body)-1].text))
	return nil
}

// standsBetween weighs whether the words of the second column are relations. They would be few, and
// no ids, while the ids of the third column would be found in the first.
func standsBetween(body []row, middles map[string]bool) (settled, possible bool) {
	firsts, thirds := valuesIn(body, 0), valuesIn(body, 2)
	if shared(firsts, middles) > 0 && shared(firsts, middles) >= shared(firsts, thirds) {
		return false, false
	}
	linked, fewer := shared(firsts, thirds) > 0, len(middles) < len(thirds)
	if isNumeric(body, 2) { // or weights, which may equal an id by chance
		possible = isNumeric(body, 0) && (len(middles) == 1 && fewer || linked && len(middles) <= len(thirds) || areSameIDs(firsts, thirds))
		return possible && len(middles) == 1 && fewer, possible
	}
	if most(body, func(r row) bool { return date.Match(r.cell(2)) || isComment(r.cell(2)) }) {
		return false, false
	}
	isTriple := every(body, func(r row) bool { return len(r.fields) == 4 && string(r.fields[3]) == "." })
	return linked || isTriple, linked || isTriple || fewer
}

// areNumberedTriples reports whether the first and third columns have the same many numbers, and the
// second has a few in no order. An edge list that is sorted by target has its few in runs.
func areNumberedTriples(body []row) bool {
	changes := 0
	for i, r := range body[1:] {
		if !bytes.Equal(r.cell(1), body[i].cell(1)) {
			changes++
		}
	}
	middles, thirds := valuesIn(body, 1), valuesIn(body, 2)
	return changes > 2*len(middles) && 4*len(middles) <= len(thirds) && areSameIDs(valuesIn(body, 0), thirds)
}

// areSameIDs reports whether most values of each set are in the other, and are too many for a scale of ratings.
func areSameIDs(a, b map[string]bool) bool {
	const mostRatings = 5
	both := shared(a, b)
	return both > mostRatings && 2*both > max(len(a), len(b))
}

func shared(a, b map[string]bool) (count int) {
	for value := range a {
		if b[value] {
			count++
		}
	}
	return count
}
