-- The batches whose content has been destroyed or written off. It is derived from the sealed
-- destruction records, and lets a query pass those batches by.
CREATE TABLE emptied (
    position INTEGER PRIMARY KEY
) STRICT;

DROP TRIGGER content_is_never_deleted;
CREATE TRIGGER content_is_never_deleted BEFORE DELETE ON batch_content
WHEN old.position NOT IN (SELECT position FROM emptied)
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
