// Manpages writes a manual page for each command to a folder.
package main

import (
	"log"
	"os"
	"strings"

	"github.com/spf13/cobra/doc"

	"graphmeter/internal/cli"
	"graphmeter/internal/run"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: manpages FOLDER")
	}
	root := cli.Commands()
	root.DisableAutoGenTag = true
	// The pages are made from Markdown, in which only an indented block keeps its lines.
	for _, command := range append(root.Commands(), root) {
		command.Long = strings.ReplaceAll(strings.ReplaceAll(command.Long, ":\n  ", ":\n\n  "), "\n  ", "\n    ")
	}
	if err := doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "graphmeter " + run.Version(), Manual: "graphmeter"}, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
