-- An analyst, like an operator, has no area.
ALTER TABLE tokens ADD COLUMN analyst INTEGER NOT NULL DEFAULT 0;

-- When a submission's body was complete, if that was before the second in which it was stored.
CREATE TABLE arrivals (
    sequence INTEGER PRIMARY KEY REFERENCES submissions,
    at       INTEGER NOT NULL
) STRICT;

-- The daemon's Ed25519 signature of an entry, and the public key; both in hex.
CREATE TABLE signatures (
    sequence  INTEGER PRIMARY KEY REFERENCES audit_log,
    key       TEXT NOT NULL,
    signature TEXT NOT NULL
) STRICT;
CREATE INDEX audit_log_keys ON audit_log (sequence) WHERE action = 'use_key';

-- SQLite cannot alter a CHECK, so the table is made anew.
ALTER TABLE days RENAME TO old_days;
CREATE TABLE days (
    day            TEXT PRIMARY KEY,
    status         TEXT NOT NULL CHECK (status IN
                   ('open', 'clearing', 'published', 'blocked', 'failed', 'review', 'skipped')),
    gate_at        INTEGER, -- when the gate is due; NULL while that is left to the settings
    closed_at      INTEGER,
    inputs_through INTEGER, -- the last sequence that counts as its input
    frozen         INTEGER REFERENCES frozen_cases,
    failures       INTEGER NOT NULL,
    retry_at       INTEGER,
    reason         TEXT,    -- for anyone
    detail         TEXT,    -- for the operator, a problem a line
    review_until   INTEGER
) STRICT;
INSERT INTO days SELECT *, NULL FROM old_days;
DROP TABLE old_days;
CREATE INDEX days_by_status ON days (status, day);

-- A day's result that is not published: one under review, or a correction's dry run.
CREATE TABLE drafts (
    day      TEXT PRIMARY KEY,
    sequence INTEGER NOT NULL, -- of its frozen case, or of the dry run's entry in the log
    revision INTEGER NOT NULL,
    status   TEXT NOT NULL CHECK (status IN ('clearing', 'ready', 'failed')),
    reason   TEXT,             -- of the correction
    failure  TEXT
) STRICT;

CREATE TABLE draft_documents (
    day  TEXT NOT NULL REFERENCES drafts ON DELETE CASCADE,
    name TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (day, name)
) STRICT;

CREATE TABLE closed_months (
    sequence INTEGER PRIMARY KEY REFERENCES audit_log DEFERRABLE INITIALLY DEFERRED,
    month    TEXT NOT NULL UNIQUE, -- YYYY-MM
    reason   TEXT NOT NULL
) STRICT;

-- A closed month's statements, as they are served.
CREATE TABLE month_documents (
    closing INTEGER NOT NULL REFERENCES closed_months,
    name    TEXT NOT NULL,
    sha256  TEXT NOT NULL,
    body    TEXT NOT NULL,
    PRIMARY KEY (closing, name)
) STRICT;

CREATE TRIGGER arrivals_no_update BEFORE UPDATE ON arrivals
BEGIN SELECT RAISE(ABORT, 'arrivals is append-only'); END;
CREATE TRIGGER arrivals_no_delete BEFORE DELETE ON arrivals
BEGIN SELECT RAISE(ABORT, 'arrivals is append-only'); END;
CREATE TRIGGER signatures_no_update BEFORE UPDATE ON signatures
BEGIN SELECT RAISE(ABORT, 'signatures is append-only'); END;
CREATE TRIGGER signatures_no_delete BEFORE DELETE ON signatures
BEGIN SELECT RAISE(ABORT, 'signatures is append-only'); END;
CREATE TRIGGER closed_months_no_update BEFORE UPDATE ON closed_months
BEGIN SELECT RAISE(ABORT, 'closed_months is append-only'); END;
CREATE TRIGGER closed_months_no_delete BEFORE DELETE ON closed_months
BEGIN SELECT RAISE(ABORT, 'closed_months is append-only'); END;
CREATE TRIGGER month_documents_no_update BEFORE UPDATE ON month_documents
BEGIN SELECT RAISE(ABORT, 'month_documents is append-only'); END;
CREATE TRIGGER month_documents_no_delete BEFORE DELETE ON month_documents
BEGIN SELECT RAISE(ABORT, 'month_documents is append-only'); END;
