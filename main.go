// Omavalvonta keeps and monitors the access log of a clinic's or pharmacy's client data.
package main

import (
	"os"

	"omavalvonta/internal/cli"
)

func main() { os.Exit(cli.Main()) }
