// Graphmeter runs graph analytics across ranks, and tells what the communication
// costs.
package main

import (
	"os"

	_ "graphmeter" // for the files that it embeds
	"graphmeter/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
