package formats_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"graphmeter/internal/files/formats"
)

// Each list has files of one kind, and then files that only look like them.

const (
	// k4 is all edges between 1, 2, 3 and 4.
	k4Rows = "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n"
	k4     = "1-2 1-3 1-4 2-3 2-4 3-4"
)

var sizeLines = []sample{
	{name: "n-m.txt", content: "4 6\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "n-n-m.txt", content: "4 4 6\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "n.txt", content: "4\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "m.txt", content: "6\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "two-lines.txt", content: "4\n6\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "flag.txt", content: "4 6 0\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "commas.csv", content: "4,6\r\n" + strings.ReplaceAll(k4Rows, " ", ","), want: k4, warning: "read as sizes"},
	{name: "packed.gz", content: gzipped("# g\n4 6\n" + k4Rows), want: k4, warning: "read as sizes"},
	{name: "lone.txt", content: "5 6\n" + k4Rows, want: k4 + " 5", warning: "read as sizes"},
	{name: "both-ways.txt", content: "4 12\n" + k4Rows, want: k4, warning: "read as sizes"},
	{name: "weighted.txt", content: "3 2\n1 2 2.5\n2 3 1\n", want: path3, warning: "read as sizes"},
	{name: "from-zero.txt", content: "3 3\n0 1\n1 2\n2 0\n", want: "0-1 0-2 1-2", warning: "read as sizes"},
	{name: "tree.txt", content: "4 3\n0 1\n0 2\n2 3\n", want: "0-1 0-2 2-3", warning: "read as sizes"},
	{name: "gaps.txt", content: "3 2\n10 20\n20 30\n", want: "10-20 20-30", warning: "read as sizes"},
	{name: "names.txt", content: "3 2\na b\nb c\n", want: "a-b b-c", warning: "read as sizes"},
	{name: "bare.mtx", content: "% g\n3 3 2\n1 2 2.5\n2 3 1\n", want: path3, warning: "read as sizes"},
	{name: "oblong.mtx", content: "2 3 2\n1 1\n2 3\n", want: "1-3 2-5 4", warning: "no banner"},
	{name: "above-names.txt", content: "4 6\nsrc dst\n" + k4Rows, want: k4, warning: "title"},
	{name: "skipped.txt", content: "9\n1 2\n", want: "1-2", options: options{Header: formats.Yes}},
	{name: "oblong.txt", content: "2 3 2\n1 1\n2 3\n", want: "!--format mtx"},
	{name: "cut.mtx", content: "4 4 7\n1 2 1\n2 3 1\n", want: "!do not agree with the 2 edges"},
	{name: "cut.txt", content: "4 6\n1 2 1\n1 3 1\n1 4 1\n2 3 1\n", want: `!(?s)do not agree.*--header.*\n    4 6\n    1 2 1`},
	{name: "stray.txt", content: "77\n" + k4Rows, want: "!line 1: .*do not agree"},
	{name: "tree-from-one.txt", content: "4 3\n1 2\n2 3\n2 4\n", want: `!(?s)may be an edge, or the numbers.*--header.*\n    4 3`},
	{name: "forest.txt", content: "5 3\n1 2\n2 3\n4 5\n", want: "!--header"},
	{name: "tree-told.txt", content: "4 3\n1 2\n2 3\n2 4\n", want: "1-2 2-3 2-4", options: options{Header: formats.Yes}},

	{name: "walk.txt", content: "4 3\n3 2\n2 1\n1 4\n", want: "1-2 1-4 2-3 3-4", warning: "read as an edge"},
	{name: "sparse-ids.txt", content: "9 2\n1 2\n1 9\n", want: "1-2 1-9 2-9", warning: "read as an edge"},
	{name: "triangle.txt", content: "3 2\n1 2\n1 3\n", want: "1-2 1-3 2-3", warning: "read as an edge"},
	{name: "descending.txt", content: "3 2\n2 1\n1 0\n", want: "0-1 1-2 2-3", warning: "read as an edge"},
	{name: "leaf.txt", content: "4 7\n" + k4Rows, want: k4 + " 4-7"},
	{name: "loop.txt", content: "1 1 2\n1 2 2.5\n2 3 1\n", want: path3},
	{name: "kept.txt", content: "4 6\n" + k4Rows, want: k4 + " 4-6", options: options{Header: formats.No}},
}

var headers = []sample{
	{name: "ldbc.csv", content: "creationDate|Person1Id|Person2Id\n2010-03-10|1|2\n", want: "1-2", warning: `"Person1Id" to`},
	{name: "ldbc-old.csv", content: "creationDate|Person.id|Person.id\n2010-03-10|1|2\n", want: "1-2", warning: "--columns"},
	{name: "neo4j.csv", content: ":TYPE,:END_ID(P),:START_ID(P),since:int,weight:float\nKNOWS,b,a,2010,2.5\n", want: "a>b:2.5", options: options{Directed: formats.Yes}},
	{name: "neptune.csv", content: "~id,~from,~to,~label\ne1,a,b,knows\n", want: "a-b"},
	{name: "addresses.csv", content: "src_ip,dst_ip\n10.0.0.1,10.0.0.2\n", want: "10.0.0.1-10.0.0.2", warning: "names of the columns"},
	{name: "flows.csv", content: "ts,src_port,dst_port,src_ip,dst_ip\n9,80,443,::1,::2\n", want: "::1-::2", warning: `"src_ip" to`},
	{name: "zeek.log", content: "ts\tid.orig_h\tid.orig_p\tid.resp_h\n9\ta\t80\tb\n", want: "a-b", warning: "--columns"},
	{name: "trips.csv", content: "start_time,end_time,start_station_name,start_station_id,end_station_name,end_station_id\n8,9,A,1,B,2\n", want: "1-2", warning: "--columns"},
	{name: "spans.csv", content: "start,end,source,target\n8,9,1,2\n", want: "1-2", warning: "not read as weights"},
	{name: "string.txt", content: "protein1 protein2 combined_score\np q 7\n", want: "p-q:7", warning: "--columns"},
	{name: "follows.txt", content: "followee follower\nann bob\n", want: "bob>ann", options: options{Directed: formats.Yes}, warning: "names of the columns"},
	{name: "facts.tsv", content: "head\trelation\ttail\nann\tknows\tbob\n", want: "ann>bob", options: options{Directed: formats.Yes}, warning: `"head" to`},
	{name: "spark.csv", content: "_c0,_c1,_c2\n1,2,2.5\n2,3,1\n", want: path3, warning: "--columns"},
	{name: "commented.txt", content: "# time src_host dst_host\n9 1 2\n", want: "1-2", warning: "--columns"},
	{name: "cast.csv", content: "year,actor,movie\n1999,ann,Heat\n", want: "Heat-ann", warning: "--columns"},
	{name: "things.csv", content: "Actor,Movie\nann,Heat\n", want: "Heat-ann", warning: "names of the columns"},
	{name: "codes.csv", content: "wer,wen\nk1,k2\nk2,k3\nk3,k4\nk4,k5\n", want: "k1-k2 k2-k3 k3-k4 k4-k5", warning: "names of the columns"},
	{name: "keys.csv", content: "id,user_id,friend_id\n9,1,2\n", want: "1-2", warning: "--columns"},
	{name: "biogrid.tsv", content: "#Interaction ID\tInteractor A\tInteractor B\n9\t1\t2\n", want: "1-2", warning: "--columns"},
	{name: "german.csv", content: "von,nach\na,b\nb,c\nc,d\nd,a\n", want: "!line 1: .*--header.*--no-header"},
	{name: "alone.csv", content: "date|Person1Id|Person2Id\n", want: "!empty"},
	{name: "unknown.csv", content: "foo,bar,baz\n1,2,3\n", want: `!(?s)\["foo" "bar" "baz"\].*--columns.*\n    1,2,3`},
	{name: "two-pairs.csv", content: "src_mac,dst_mac,src_ip,dst_ip\na,b,c,d\n", want: "!--columns"},

	{name: "couples.txt", content: "p q\nr s\na b\nb c\nc d\n", want: "a-b b-c c-d p-q r-s"},
	{name: "hosts.txt", content: "host1 host2\nhost3 host4\n", want: "host1-host2 host3-host4"},
	{name: "racks.txt", content: "rack-a rack-b\nrack-c rack-d\n", want: "rack-a-rack-b rack-c-rack-d"},
	{name: "words.txt", content: "parent child\nchild toy\n", want: "child-parent child-toy"},
}

var otherShapes = []sample{
	{name: "arrows.txt", content: "1 -> 2 2.5\n2 -> 3 1\n", want: "1>2:2.5 2>3", warning: "relation"},
	{name: "backward.txt", content: "a <- b\n", want: "b>a", warning: "relation"},
	{name: "dashes.txt", content: "a -- b\nc -- d\n", want: "a-b c-d", warning: "relation"},
	{name: "mixed-arrows.txt", content: "a <- b\nb -> c\n", want: "!--columns"},
	{name: "tight.txt", content: "a->b\nb->c\n", want: "!arrow"},
	{name: "dot.txt", content: "a -> b;\nb -> c;\n", want: "!arrow"},
	{name: "spaced.txt", content: "New York -> Oslo\nSan Jose -> Lima\n", want: "!arrow"},
	{name: "fans.txt", content: "1 -> 2,3\n2 -> 3,4\n", want: `!"->" in the middle`},
	{name: "g.sif", content: "a pp b c\nd\nb pd c\n", want: "a-b a-c b-c d"},
	{name: "tabs.sif", content: "New York\tflies to\tOslo\t\n", want: "New York-Oslo"},
	{name: "sif.txt", content: "1 pp 2\n2 pp 3\n", want: "1-2 2-3", warning: "relation"},
	{name: "long-sif.txt", content: "a pp b c\nb pp c\nc pp d\n", want: "!--format sif"},
	{name: "triples.tsv", content: "ann\tknows\tbob\nbob\tlikes\tcy\n", want: "ann-bob bob-cy", warning: "relation"},
	{name: "g.nt", content: "<a> <p> <b> .\n<c> <q> <d> .\n", want: "<a>-<b> <c>-<d>", warning: "relation"},
	{name: "relations.txt", content: "1 knows 2\n2 likes 3\n3 hates 1\n", want: "!--columns 1,3"},
	{name: "numbered.txt", content: "1 0 2\n2 1 3\n3 0 4\n4 1 5\n5 0 6\n6 1 7\n7 0 8\n8 1 1\n", want: "!--columns 1,3"},
	{name: "unlinked.txt", content: "ann likes tea\nbob likes rum\n", want: "!--columns 1,3"},
	{name: "pandas.csv", content: ",a,b,c\na,0,2.5,0\nb,2.5,0,1\nc,0,1,0\n", want: "a-b:2.5 b-c", warning: "adjacency matrix"},
	{name: "r.txt", content: "\"a\" \"b\" \"c\"\n\"a\" 0 1 NA\n\"c\" 0 0 0\n\"b\" 0 0 0\n", want: "a>b c", options: options{Directed: formats.Yes}, warning: "adjacency matrix"},
	{name: "numbers.tsv", content: "\t1\t2\t3\n1\t\t2.5\t\n2\t2.5\t\t1\n3\t\t1\t\n", want: path3, warning: "adjacency matrix"},
	{name: "header.csv", content: "p,q,r\n0,1,0\n1,0,1\n0,1,0\n", want: "p-q q-r", warning: "adjacency matrix"},
	{name: "numpy.txt", content: "0.0 1.0 0.0 0.0\n1.0 0.0 1.0 0.0\n0.0 1.0 0.0 0.0\n0.0 0.0 0.0 0.0\n", want: "0-1 1-2 3", warning: "adjacency matrix"},
	{name: "three.txt", content: "0 1 1\n1 0 1\n1 1 0\n", want: "!--format matrix or --format edges"},
	{name: "three.txt", content: "0 1 1\n1 0 1\n1 1 0\n", want: "0-1 0-2 1-2", options: options{Format: "matrix"}, warning: "adjacency matrix"},
	{name: "oblong.txt", content: "0 1 1 0 1\n1 0 1 0 0\n1 1 0 1 0\n", want: "!matrix"},
	{name: "excel.csv", content: "Links;;;;\n;a;b;c;\na;0;1;0;\nb;1;0;0;\n;;;;\nc;0;0;0;\n", want: "a-b c", warning: "adjacency matrix"},
	{name: "shuffled.csv", content: "a,b,,c,d\n0,1,a,0,0\n1,0,b,0,0\n0,0,c,0,1\n0,0,d,1,0\n", want: "!--columns"},
	{name: "counted.txt", content: "4\n0 7 0 0\n7 0 0 0\n0 0 0 2\n0 0 2 0\n", want: "0-1:7 2-3:2", warning: "adjacency matrix"},
	{name: "headless.txt", content: "a 0 7 0 0 0\nb 7 0 0 0 0\nc 0 0 0 2 0\n", want: "!matrix"},
	{name: "words.txt", content: "node 1\nnode 2\nedge 1 2\n", want: "!v for a vertex"},
	{name: "records.txt", content: "t # 0\nv 0 7\nv 1 7\ne 0 1 2\n", want: "!line 1: .*v for a vertex"},
	{name: "only-e.txt", content: "e 1 2\ne 2 3\ne 3 4\n", want: "!--columns 2,3"},
	{name: "tuples.txt", content: "(1, 2)\n(2, 3)\n", want: "!brackets"},
	{name: "colons.txt", content: "1: 2 3\n2: 3\n", want: "!--format adjacency"},
	{name: "dated.csv", content: "2010-03-10,1,2\n2010-03-11,2,3\n", want: "!--columns 2,3"},

	{name: "label-last.txt", content: "ann bob friend\nbob cy foe\n", want: "ann-bob bob-cy", warning: "third column"},
	{name: "rated.txt", content: "1 tea 2\n2 rum 1\n2 gin 2\n", want: "1-tea:2 2-gin:2 2-rum"},
	{name: "by-target.txt", content: "1 0 2\n2 0 3\n3 0 4\n4 0 5\n5 9 6\n6 9 7\n7 9 8\n8 9 1\n", want: "0-1:2 0-2:3 0-3:4 0-4:5 5-9:6 6-9:7 7-9:8 8-9"},
	{name: "star.txt", content: "a hub 1\nb hub 2\n", want: "a-hub b-hub:2"},
	{name: "letters.txt", content: "v e 1\ne t 2\nt v 3\n", want: "e-t:2 e-v t-v:3"},
	{name: "three-edges.txt", content: "0 1 1\n1 2 1\n2 0 1\n", want: "0-1 0-2 1-2"},
	{name: "four-timed.txt", content: "1 2 1 9\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", want: "1-2 1-4 2-3 3-4"},
}

var oddIDs = []sample{
	{name: "unsigned.txt", content: "18446744073709551615 1\n1 2\n", want: "1-18446744073709551615 1-2", warning: "as text"},
	{name: "long.csv", content: "from,to\n100000000000000000001,100000000000000000002\n", want: "100000000000000000001-100000000000000000002", warning: "as text"},
	{name: "padded.txt", content: "7 007\n07 7\n", want: "007-7 07-7", warning: "as text"},
	{name: "decimals.txt", content: "1.1 1.10\n1.1 2\n", want: "1.1-1.10 1.1-2", warning: "as text"},
	{name: "grouped.csv", content: "1,2\n\"1,000\",1\n", want: "1-1,000 1-2", warning: "as text"},
	{name: "signed.txt", content: "+7 7\n", want: "+7-7", warning: "as text"},
	{name: "padded.adjlist", content: "1 2 02\n", want: "02-1 1-2", warning: "as text"},

	{name: "floats.txt", content: "1.0 1e+05\n1 2\n", want: "1-2 1-100000"},
	{name: "zip.txt", content: "02134 90210\n00501 02134\n", want: "501-2134 2134-90210"},
	{name: "forced.txt", content: "7 007\n07 8\n", want: "7-8", options: options{StringIDs: formats.No}},
}

var hashtags = []sample{
	{name: "shown.txt", content: "# tags\n#source target\n#go bo\nana #go\n#this is a remark\n#go #hpc\nbo cy\n", want: "#go-#hpc #go-ana #go-bo bo-cy"},
	{name: "all.txt", content: "#source target\n#go ana\n#hpc bo\n", want: "#go-ana #hpc-bo"},
	{name: "all.csv", content: "tag,user\n#go,ana\n#hpc,bo\n", want: "#go-ana #hpc-bo", warning: "names of the columns"},
	{name: "weighted.txt", content: "ana #go 2\n#go bo 3\n#not an edge\n", want: "#go-ana:2 #go-bo:3"},
	{name: "labels.txt", content: "//a:x //b:y\n//b:y //c:z\n", want: "//a:x-//b:y //b:y-//c:z"},
	{name: "tags.adjlist", content: "ana #go\n#go bo cy\n", want: "#go-ana #go-bo #go-cy"},
	{name: "doubt.txt", content: "ana bo\n#go ana\n", want: `!"#go ana" may be a comment.*--hash-rows`},
	{name: "among-numbers.txt", content: "#go 1\n#go 2\n1 2\n", want: "!--hash-rows"},
	{name: "lone.txt", content: "1 2\n#go 2\n2 3\n", want: `!line 2: the row "#go 2" may be a comment.*--hash-rows`},
	{name: "lone-edge.txt", content: "1 2\n#go 2\n", want: "#go-2 1-2", options: options{Hashtags: formats.Yes}},
	{name: "lone-comment.txt", content: "1 2\n#go 2\n", want: "1-2", options: options{Hashtags: formats.No}},
	{name: "formula.csv", content: "1,2\n#REF!,3\n", want: `!line 2: the id "#REF!"`},
	{name: "top.txt", content: "#go ana\nana bo\n", want: "!--hash-rows"},
	{name: "edges.txt", content: "#go zed\nana bo\n", want: "#go-zed ana-bo", options: options{Hashtags: formats.Yes}},
	{name: "comments.txt", content: "ana bo\n#go ana\n", want: "ana-bo", options: options{Hashtags: formats.No}},

	{name: "header.txt", content: "#source target\nana bo\n#source target\nbo cy\n", want: "ana-bo bo-cy"},
	{name: "title.txt", content: "#my graph\n#Nodes: 2\nana bo\n", want: "ana-bo", warning: "skipped as a comment"},
	{name: "facts.txt", content: "#nodes 2\n#edges 1\n1 2\n#part 2\n2 3\n", want: "1-2 2-3"},
	{name: "figure.txt", content: "#radius 2\n1 2\n", want: "1-2", warning: "skipped as a comment"},
	{name: "disabled.txt", content: "#0 1\n#7 8\n1 2\n#2 3\n3 4\n", want: "1-2 3-4"},
}

var layouts = []sample{
	{name: "ratings.dat", content: "1::2::2.5::978300761\n2::3::1::978300762\n", want: path3},
	{name: "names.dat", content: "ann::Toy Story::5\nbob::Heat::1\n", want: "Heat-bob Toy Story-ann:5", warning: "--header"},
	{name: "commas.edges", content: "% sym weighted\n% 2 3 3\n1,2,2.5\n2,3,1\n", want: path3},
	{name: "sides.edges", content: "% bip unweighted\n1,1\n2,1\n", want: "1-3 2-3"},
	{name: "commas.mtx", content: "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2,1,2.5\n3,2,1\n", want: path3},
	{name: "notes.csv", content: "source,target,note\r\n1,2,\"a\r\n\r\n# b\r\n7,8,\"\"c\"\"\"\r\n2,3,5\" disk\r\n", want: "1-2 2-3"},
	{name: "note-first.csv", content: "\"the\nnote\";from;to\n\"a;b\nc\";1;2\n", want: "1-2"},
	{name: "address.csv", content: "source,target\n\"a\nb\",a b\n", want: `a b-a\nb`},
	{name: "after.csv", content: "source,target,note\n1,2,\"a\nb\"\n3\n", want: "!line 4: an edge needs"},
	{name: "stray.csv", content: "source,target\n\"a,b\n\"c\",d\n", want: "!line 2: a quote is not closed"},

	{name: "calls.txt", content: "std::a std::b\nstd::b io::c\n", want: "io::c-std::b std::a-std::b"},
}

func TestSizeLines(t *testing.T)   { checkSamples(t, sizeLines) }
func TestHeaders(t *testing.T)     { checkSamples(t, headers) }
func TestOtherShapes(t *testing.T) { checkSamples(t, otherShapes) }
func TestOddIDs(t *testing.T)      { checkSamples(t, oddIDs) }
func TestHashtags(t *testing.T)    { checkSamples(t, hashtags) }
func TestLayouts(t *testing.T)     { checkSamples(t, layouts) }

func TestFoldersOfTables(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		sample
	}{
		"numbers": {map[string]string{"edges.csv": "source,target\n1,2\n", "nodes.csv": "age,id\n2,1\n1,2\n9,3\n", "README.md": "a b\n"},
			sample{want: "1-2 3", warning: "vertices were read from nodes.csv"}},
		"by name": {map[string]string{"got-edges.csv": "from,to\nann,bob\n", "got-nodes.csv": "id;name;bio\n1;ann;\"a\nb\"\n2;cy;\n"},
			sample{want: "ann-bob cy", warning: "vertices"}},
		"parts": {map[string]string{"links-0.txt": "1 2\n", "links-1.txt": "2 3\n", "vertices.txt": "1\n4\n"},
			sample{want: "1-2 2-3 4", warning: "links-0.txt and 1 more"}},
		"graphalytics": {map[string]string{"g.e": "2 1\n", "g.v": "1\n2\n3\n", "g.properties": "graph.g.directed = true\n"},
			sample{want: "2>1 3", warning: "g.e"}},
		"other tables": {map[string]string{"knows.csv": "from,to\nann,bob\n", "people.csv": "id,city\nann,Oslo\n"},
			sample{want: "!people.csv .* not parts of one table"}},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, saveAll(t, c.files)) })
	}
}

// The telling row lies past the head, and in the last rank's range.
func TestLateRowsCount(t *testing.T) {
	const n = 10_000
	ring := func(format string) string {
		var rows strings.Builder
		for v := range n {
			fmt.Fprintf(&rows, format, v+1, (v+1)%n+1)
		}
		return rows.String()
	}
	numbers, commas, names := ring("%d %d\n"), "from,to,note\n"+ring("%d,%d,\n"), ring("u%d u%d\n")
	for _, c := range []struct {
		name, content string
		edges         int
		has           string // an edge, or the refusal if there are no edges
	}{
		{"padded", numbers + "007 7\n" + numbers[:4], n + 1, "007-7"},
		{"unpadded", ring("%05d %05d\n") + "7 00007\n", n + 1, "00007-7"},
		{"unsigned", numbers + "1 18446744073709551615\n", n + 1, "1-18446744073709551615"},
		{"decimal", gzipped(numbers + "1 1.5\n"), n + 1, "1-1.5"},
		{"sizes", "10000 10002\n" + numbers + "1 3\n1 4\n", n + 2, "1-4"},
		{"edge", "10000 10005\n" + numbers + "1 3\n1 4\n", n + 3, "10000-10005"},
		{"tree or ring", "10000 9999\n" + strings.Replace(numbers, "9999 10000\n", "", 1), 0, "--no-header"},
		{"lines", commas + "1,3,\"a\n5,7,b\n\"\n1,03,\n", n + 2, "03-1"},
		{"hashtag", "u1 u3\n#go u1\n" + names + "u2 #go\n", n + 3, "#go-u1"},
		{"unknown header", "von nach\nx y\n" + names, 0, "--no-header"},
		{"first edge", "von nach\nx y\n" + names + "x nach\n", n + 3, "nach-von"},
		{"doubt", names + "#go u1\n", 0, "--hash-rows"},
		{"tag among numbers", numbers + "#go 1\n", 0, "line 10001: the row"},
		{"arrow", ring("%d -> %d\n") + "3 <- 1\n", 0, "line 10001"},
	} {
		path := save(t.TempDir(), "g", c.content)
		for _, ranks := range []int{1, 3} {
			got, err := load(ranks, path, options{}.WithBlockSize(10_000))
			if refused := err != nil && strings.Contains(err.Error(), c.has); len(got.items) != c.edges || (!refused && !slices.Contains(got.items, c.has)) {
				t.Errorf("%s on %d ranks: %d edges, %v; want %d and %q", c.name, ranks, len(got.items), err, c.edges, c.has)
			}
		}
	}
}
