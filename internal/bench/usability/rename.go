package usability

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A renaming hides what would tell a model which platform it has before it.
type renaming struct{ forward, back replacer }

// A replacer lists pairs of a word and its replacement, the longest words first.
type replacer [][2]string

// newRenaming takes entries of the form "Name" or "Name=Alias". It makes sure that restoring gives
// back each of the texts.
func newRenaming(platform string, entries, texts []string) (r renaming, _ error) {
	spellings := []string{platform, strings.ToLower(platform), strings.ToUpper(platform), capitalised(strings.ToLower(platform))}
	for _, entry := range slices.Concat(entries, spellings) {
		name, alias, _ := strings.Cut(entry, "=")
		if name == "" {
			return r, fmt.Errorf("%q is no name to hide", entry)
		}
		if slices.ContainsFunc(r.forward, func(pair [2]string) bool { return pair[0] == name }) {
			continue
		}
		if alias == "" { // in the name's case, which matters to some languages
			if alias = fmt.Sprintf("sym%03d", len(r.forward)+1); name == capitalised(name) {
				alias = capitalised(alias)
			}
		}
		r.forward, r.back = append(r.forward, [2]string{name, alias}), append(r.back, [2]string{alias, name})
	}
	for _, pairs := range []replacer{r.forward, r.back} {
		slices.SortStableFunc(pairs, func(a, b [2]string) int { return len(b[0]) - len(a[0]) })
	}
	for _, text := range texts {
		for line := range strings.Lines(text) {
			if back := r.restore(r.hide(line)); back != line {
				return r, fmt.Errorf("an alias is in use already: %q would come back as %q", line, back)
			}
		}
	}
	return r, nil
}

func capitalised(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToUpper(first)) + word[size:]
}

func (r renaming) hide(text string) string    { return r.forward.replace(text) }
func (r renaming) restore(text string) string { return r.back.replace(text) }

var identifier = regexp.MustCompile(`[\pL\d_]+`)

// remainders returns the words that keep a name after hiding, in another case or joined to others.
// A short name is part of too many.
func (r renaming) remainders(texts []string) (words []string) {
	const shortest = 5
	for _, word := range identifier.FindAllString(r.hide(strings.Join(texts, "\n")), -1) {
		if lower := strings.ToLower(word); slices.ContainsFunc(r.forward, func(pair [2]string) bool {
			return len(pair[0]) >= shortest && strings.Contains(lower, strings.ToLower(pair[0]))
		}) {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// replace takes whole words, and the words that longer identifiers are made of: "Map" in edgeMap
// and MAP_Map, but not in Maple.
func (r replacer) replace(text string) string {
	var replaced strings.Builder
	for at := 0; at < len(text); {
		before, _ := utf8.DecodeLastRuneInString(text[:at])
		first, size := utf8.DecodeRuneInString(text[at:])
		i := slices.IndexFunc(r, func(pair [2]string) bool {
			rest, starts := strings.CutPrefix(text[at:], pair[0])
			after, _ := utf8.DecodeRuneInString(rest)
			return starts && !unicode.IsLower(after)
		})
		if i >= 0 && (!unicode.IsLower(first) || !unicode.IsLetter(before)) {
			replaced.WriteString(r[i][1])
			at += len(r[i][0])
		} else {
			replaced.WriteString(text[at : at+size])
			at += size
		}
	}
	return replaced.String()
}
