package store

import (
	"context"
	"sync"

	"omavalvonta/internal/event"
)

// listedAlias is an alias made ready for searches by name.
type listedAlias struct {
	Alias
	foldedName string
}

// clientList keeps the directory's clients opened between searches by name, which read them all.
type clientList struct {
	mutex   sync.Mutex
	version clientListVersion
	aliases []listedAlias
}

// clientListVersion tells one state of the directory from another, as a row changes only by moving home.
type clientListVersion struct{ rows, lastPosition, positions int64 }

// listClients returns a list that is shared, and must not be changed.
func (d directory) listClients(ctx context.Context) ([]listedAlias, error) {
	var version clientListVersion
	err := d.store.readers.QueryRowContext(ctx, `SELECT count(*), coalesce(max(position), 0), coalesce(sum(position), 0)
		FROM directory WHERE class = ?`+d.inView(), clientClass.number).Scan(&version.rows, &version.lastPosition, &version.positions)
	if err != nil {
		return nil, explain(err)
	}
	list := &d.store.clientList
	list.mutex.Lock()
	defer list.mutex.Unlock()
	if list.version == version {
		return list.aliases, nil
	}
	aliases := make([]listedAlias, 0, version.rows)
	for e, err := range (directory{d.store, version.lastPosition, d.withVoided}).of(ctx, clientClass) {
		if err != nil {
			return nil, err
		}
		aliases = append(aliases, listedAlias{aliasOf(e), event.Fold(e.ClientName())})
	}
	list.version, list.aliases = version, aliases
	return aliases, nil
}
