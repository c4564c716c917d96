package detect

import (
	"slices"
	"strings"
)

// commonSurnames are never rare, however few of the organisation's own clients have them.
var commonSurnames = strings.Fields(`
	aalto aaltonen aho ahola ahonen andersson anttila eriksson eskelinen haapala hakala halonen hämäläinen hänninen
	harju hartikainen heikkilä heikkinen heino heinonen heiskanen hiltunen hirvonen holopainen honkanen huttunen
	hyvärinen hyvönen immonen jaakkola jääskeläinen järvinen johansson jokela jokinen kallio kangas karhu karjalainen
	kärkkäinen karlsson karppinen kauppinen kemppainen ketola kettunen kinnunen kivelä koivisto koivula kokkonen
	korhonen korpela koskela koskinen laakso laaksonen lahti lahtinen laine laitinen lampinen lappalainen lehtinen
	lehto lehtonen leinonen leppänen lindholm lindqvist lindroos lindström mäkelä mäki mäkinen manninen marttila
	mattila miettinen mikkola moilanen mustonen niemelä niemi nieminen niskanen nurmi nurminen nyman oksanen ojala
	partanen peltola peltonen pesonen pitkänen pulkkinen rantala rantanen räsänen rautio rinne rissanen saarela
	saari saarinen salmi salminen salo salonen savolainen seppälä seppänen sillanpää suominen toivanen toivonen
	tuominen turunen väisänen vainio virta virtanen vuorinen`)

// surnames counts the clients who have each.
type surnames struct {
	bearers map[string]int
	clients int
}

func countSurnames(people []*client) surnames {
	s := surnames{bearers: map[string]int{}, clients: len(people)}
	for _, c := range people {
		for _, word := range c.familyName {
			s.bearers[word]++
		}
	}
	return s
}

// isRare allows one family however few the clients are, and beyond that one client in 500.
func (s surnames) isRare(word string) bool {
	const family, oneIn, shortest = 6, 500, 4
	return len(word) >= shortest && s.bearers[word] <= max(family, s.clients/oneIn) && !slices.Contains(commonSurnames, word)
}

// sharedRare is the number of clients with a rare surname that the client and the employee share, or 0.
func (s surnames) sharedRare(c *client, e *employee) int {
	name := e.name
	if e.self != nil && len(e.self.familyName) > 0 {
		name = e.self.familyName
	}
	for _, word := range c.familyName {
		if slices.Contains(name, word) && s.isRare(word) {
			return s.bearers[word]
		}
	}
	return 0
}
