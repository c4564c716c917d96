package store

// DataFolder is where the database is.
func (s *Store) DataFolder() string { return s.config.DataFolder }
