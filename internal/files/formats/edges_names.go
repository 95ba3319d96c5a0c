package formats

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// Column names, in lower case and without punctuation.
var (
	sourceName  = regexp.MustCompile(`^((source|src|from|start|origin|tail)(node|vertex)?(id|name)?|(node|vertex|id|v|n)(1|a|from)|u)$`)
	targetName  = regexp.MustCompile(`^((target|tgt|dst|dest|destination|to|end|head)(node|vertex)?(id|name)?|(node|vertex|id|v|n)(2|b|to)|v)$`)
	userName    = regexp.MustCompile(`^(user|customer|buyer|shopper)(id|name)?$`)
	itemName    = regexp.MustCompile(`^(item|product|article|movie|book)(id|name)?$`)
	weightName  = regexp.MustCompile(`^((edge)?weights?|wt?|wgt|cost|dist(ance)?|length|value|val)$`)
	measureName = regexp.MustCompile(`(weight|score|rating|amount|count|strength|similarity|probability|frequency|quantity|capacity|duration|price)s?$|^(n|freq|qty)$`)
	indexName   = regexp.MustCompile(`^(|index|idx|row|no|nr|edgeid|unnamed0)$`)
	// A detail says when, where or of what kind.
	detailName = regexp.MustCompile(`time|date$|^date|^(ts?|edat|at|since|day|month|key|sign)$|year|created|label|type|` +
		`^(relation(ship)?|rel|predicate|interaction)$|^(l4)?port(no|number)?$|^(lat|lon|lng|long|x|y|pos)$|itude$`)
	featureName = regexp.MustCompile(`^(feat(ure)?|attr(ibute)?|prop(erty)?|param|bytes|pkts|packets)$`)
	// A thing is what the vertices of some graph are.
	thingName = regexp.MustCompile(`^(\pL{3,}(id|name)|id|name|node|vertex|user|person|friend|actor|movie|film|author|paper|gene|protein|drug|disease|` +
		`page|link|url|word|tag|hashtag|item|product|customer|employee|manager|company|group|member|student|course|city|country|package|dependency)$`)

	notInName = regexp.MustCompile(`[^\pL\d]`)
	// Neo4j and Neptune add a type, as in weight:float and :START_ID(Person).
	typeOfName = regexp.MustCompile(`\(.*\)$|\b:(int|long|float|double|string)$`)
)

func nameOf(text []byte) string {
	return notInName.ReplaceAllString(typeOfName.ReplaceAllString(strings.ToLower(string(text)), ""), "")
}

func findName(names [][]byte, pattern *regexp.Regexp) int {
	return slices.IndexFunc(names, func(text []byte) bool { return pattern.MatchString(nameOf(text)) })
}

// describesEdge reports whether a name is that of something about an edge, and not of an end.
func describesEdge(name string) bool {
	return weightName.MatchString(name) || measureName.MatchString(name) || detailName.MatchString(name)
}

// opposites are what the names of a source and a target differ by, the surest first.
var opposites = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"src", "dst"}, {"src", "dest"},
	{"src", "tgt"}, {"src", "trg"}, {"from", "to"}, {"origin", "destination"}, {"origin", "dest"}, {"orig", "dest"}, {"orig", "resp"},
	{"start", "end"}, {"sender", "receiver"}, {"sender", "recipient"}, {"caller", "callee"}, {"payer", "payee"},
	{"follower", "followee"}, {"follower", "followed"}, {"follower", "following"}, {"citing", "cited"}, {"parent", "child"},
	{"winner", "loser"}, {"home", "away"}, {"subject", "object"}, {"tail", "head"}, {"ego", "alter"}, {"pickup", "dropoff"}, {"left", "right"}, {"first", "second"},
	{"out", "in"}, {"row", "col"}, {"row", "column"}, {"0", "1"}, {"1", "2"}, {"a", "b"}, {"i", "j"}, {"u", "v"}, {"s", "d"},
}

// A pair is two columns whose names match.
type pair struct {
	source, target int
	// stem is what the names share, and mark what the source's has besides.
	stem, mark string
}

// How surely a pair is the ends of an edge.
const (
	usualPair = iota // source and target, under their usual names
	idPair
	otherPair
	spanPair // start and end, which may be times
)

func (p pair) doubt(names [][]byte) int {
	switch source := nameOf(names[p.source]); {
	case source == "start":
		return spanPair
	case sourceName.MatchString(source) && targetName.MatchString(nameOf(names[p.target])):
		return usualPair
	case strings.HasSuffix(p.stem, "id") && p.mark != "":
		return idPair
	}
	return otherPair
}

// matchingPairs returns the columns whose names differ only by opposites, or not at all.
func matchingPairs(names [][]byte) (pairs []pair) {
	columns := map[string]int{}
	plain := make([]string, len(names))
	for column, text := range names {
		plain[column] = nameOf(text)
		// pandas numbers a repeated name.
		if first, repeated := columns[nameOf(bytes.TrimSuffix(text, []byte(".1")))]; repeated && plain[first] != "" {
			pairs = append(pairs, pair{first, column, plain[first], ""})
		} else {
			columns[plain[column]] = column
		}
	}
	for _, marks := range opposites {
		for source, name := range plain {
			for at := range len(name) {
				rest, marked := strings.CutPrefix(name[at:], marks[0])
				if !marked {
					continue
				}
				target, found := columns[name[:at]+marks[1]+rest]
				// Of a numbered series, only the first two are a pair.
				if found && !slices.ContainsFunc(pairs, func(p pair) bool { return p.target == source && p.mark == "0" }) {
					pairs = append(pairs, pair{source, target, name[:at] + rest, marks[0]})
				}
			}
		}
	}
	_, isAlphabet := columns["d"]
	return slices.DeleteFunc(pairs, func(p pair) bool {
		return describesEdge(p.stem) || featureName.MatchString(p.stem) || (isAlphabet && p.mark == "a" && p.stem == "")
	})
}

// endsByName returns the likeliest pair of columns. It fails if there is none, or two as likely.
func endsByName(names [][]byte) (ends pair, found bool) {
	pairs := matchingPairs(names)
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.doubt(names), b.doubt(names)) })
	if len(pairs) == 0 || pairs[0].doubt(names) != usualPair {
		for _, patterns := range [][2]*regexp.Regexp{{sourceName, targetName}, {userName, itemName}} {
			p := pair{source: findName(names, patterns[0]), target: findName(names, patterns[1])}
			if min(p.source, p.target) >= 0 && (len(pairs) == 0 || p.doubt(names) != spanPair) {
				return p, true
			}
		}
	}
	if len(pairs) == 0 {
		return ends, false
	}
	ends = pairs[0]
	// An arc runs from its tail, but a knowledge graph's fact from its head.
	if ends.mark == "tail" && ends.target < ends.source && slices.ContainsFunc(names, func(name []byte) bool { return strings.HasPrefix(nameOf(name), "rel") }) {
		ends.source, ends.target = ends.target, ends.source
	}
	return ends, len(pairs) == 1 || pairs[0].doubt(names) == usualPair || pairs[0].doubt(names) < pairs[1].doubt(names)
}
