-- docs/storage.md explains each table. Nothing personal is in clear in any of them.

CREATE TABLE installation (
    key_id     TEXT NOT NULL,
    public_key TEXT NOT NULL
) STRICT;

CREATE TABLE head (
    only_row   INTEGER PRIMARY KEY CHECK (only_row = 1),
    checkpoint BLOB NOT NULL,
    state      BLOB NOT NULL
) STRICT;

-- One leaf of the Merkle tree. It outlives its content.
CREATE TABLE batch (
    position     INTEGER PRIMARY KEY,
    source       INTEGER NOT NULL,
    import       INTEGER NOT NULL,
    day          INTEGER NOT NULL,
    first_second INTEGER NOT NULL,
    last_second  INTEGER NOT NULL,
    events       INTEGER NOT NULL,
    digest       BLOB NOT NULL
) STRICT;
CREATE INDEX batch_by_day ON batch (day, source, events, import);

CREATE TABLE batch_content (
    position INTEGER PRIMARY KEY,
    sealed   BLOB NOT NULL
) STRICT;

-- The triggers guard against mistakes. Deliberate changes are for verification to find.
CREATE TRIGGER batch_is_never_changed BEFORE UPDATE ON batch
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
CREATE TRIGGER batch_is_never_deleted BEFORE DELETE ON batch
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
CREATE TRIGGER content_is_never_changed BEFORE UPDATE ON batch_content
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
CREATE TRIGGER content_is_never_deleted BEFORE DELETE ON batch_content
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;

-- The next three tables are derived from the batches.
CREATE TABLE posting (
    term     INTEGER NOT NULL,
    day      INTEGER NOT NULL,
    position INTEGER NOT NULL,
    events   INTEGER NOT NULL,
    PRIMARY KEY (term, day, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE batch_ids (
    position INTEGER PRIMARY KEY,
    hashes   BLOB NOT NULL
) STRICT;

-- Rows lie in order of arrival. In order of fingerprint, each commit of an import would rewrite most pages.
CREATE TABLE directory (
    fingerprint INTEGER NOT NULL UNIQUE,
    class       INTEGER NOT NULL,
    by_hetu     INTEGER,
    by_id       INTEGER,
    position    INTEGER NOT NULL,
    sealed      BLOB NOT NULL
) STRICT;
CREATE INDEX directory_by_class ON directory (class, position);
CREATE INDEX directory_by_hetu ON directory (by_hetu) WHERE by_hetu IS NOT NULL;
CREATE INDEX directory_by_id ON directory (by_id) WHERE by_id IS NOT NULL;

CREATE TABLE record (
    class  TEXT NOT NULL,
    id     INTEGER NOT NULL,
    owner  INTEGER NOT NULL,
    sealed BLOB NOT NULL,
    UNIQUE (class, id)
) STRICT;
CREATE INDEX record_by_owner ON record (class, owner, id);
