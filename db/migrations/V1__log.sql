-- The log. Addresses, hashes and nonces are raw bytes; times are Unix milliseconds.

-- Each entry's exact bytes. Nothing else in this database is a source of truth.
CREATE TABLE entries (
    id    bigint PRIMARY KEY CHECK (id >= 0),
    bytes bytea NOT NULL CHECK (length(bytes) <= 65535)
);

-- The tree's hashes that entry `id` completed, 32 bytes each by level, its own leaf hash first.
CREATE TABLE tree_nodes (
    id     bigint PRIMARY KEY,
    hashes bytea NOT NULL
);

-- One row. Every append locks it, so entries are numbered in the order that they commit.
CREATE TABLE head (
    one_row boolean PRIMARY KEY DEFAULT true CHECK (one_row),
    size    bigint NOT NULL,
    time    bigint NOT NULL,
    root    bytea NOT NULL
) WITH (fillfactor = 10);
INSERT INTO head (size, time, root) VALUES (0, 0, sha256(''));

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'the log is append-only: % on % is refused', TG_OP, TG_TABLE_NAME;
END
$$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON tree_nodes
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER keep_row BEFORE DELETE OR TRUNCATE ON head
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_grow BEFORE UPDATE ON head
    FOR EACH ROW WHEN (NEW.size <= OLD.size OR NEW.time < OLD.time) EXECUTE FUNCTION refuse_change();

-- ALWAYS keeps the triggers firing under session_replication_role = replica.
ALTER TABLE entries ENABLE ALWAYS TRIGGER append_only;
ALTER TABLE tree_nodes ENABLE ALWAYS TRIGGER append_only;
ALTER TABLE head ENABLE ALWAYS TRIGGER keep_row, ENABLE ALWAYS TRIGGER only_grow;

-- Indexes over the entries, written in the same transaction. All can be rebuilt from the entries.

-- One row for each entry.
CREATE TABLE records (
    id           bigint PRIMARY KEY,
    time         bigint NOT NULL,
    kind         text COLLATE "C" NOT NULL,
    feed         text COLLATE "C",
    holder       bytea,    -- the consumer, a derivative's creator, a distribution's recipient, or the provider
    sender       bytea,    -- a distribution's creator
    payload_hash bytea,
    link         bigint,   -- the feed's previous preparation, a delivery's preparation,
                           -- a derivative's parent, or a distribution's derivative
    deadline     bigint,   -- when a delivery's report is due
    used         bigint[]  -- a derivative's deliveries
);
CREATE INDEX records_by_hash ON records (payload_hash, holder) WHERE payload_hash IS NOT NULL;
CREATE INDEX records_by_holder ON records (holder, id) WHERE holder IS NOT NULL;
CREATE INDEX records_by_sender ON records (sender, id) WHERE sender IS NOT NULL;
CREATE INDEX records_by_link ON records (link, holder) WHERE link IS NOT NULL;
CREATE INDEX records_by_feed ON records (feed, kind, id) WHERE feed IS NOT NULL;
CREATE INDEX deliveries_by_stream ON records (holder, feed, id) WHERE kind = 'delivery';
CREATE INDEX anchor_target_records ON records (id) WHERE kind = 'anchor-target';

CREATE TABLE uses (
    delivery   bigint,
    derivative bigint,
    PRIMARY KEY (delivery, derivative)
);

CREATE TABLE nonces (
    signer bytea,
    nonce  bytea,
    record bigint NOT NULL,
    PRIMARY KEY (nonce, signer)
);

CREATE TABLE feeds (
    name    text COLLATE "C" PRIMARY KEY,
    created bigint NOT NULL,
    newest  bigint
);

CREATE TABLE streams (
    feed          text COLLATE "C",
    consumer      bytea,
    status        text NOT NULL,
    changed       bigint NOT NULL,  -- the entry that set the status
    terms         bigint NOT NULL,
    window_ms     bigint NOT NULL,
    early         text NOT NULL,
    after_dataset bigint NOT NULL,  -- the next dataset is the feed's first with a greater id
    last_delivery bigint,
    owed          bigint,           -- the delivery that the gate's clock runs from
    deadline      bigint,
    PRIMARY KEY (feed, consumer)
) WITH (fillfactor = 70);
CREATE INDEX streams_by_consumer ON streams (consumer);

-- Work in progress. Losing these rows loses no record: the parties ask again.

-- A stream's newest offer. It is open until the stream moves past its dataset.
CREATE TABLE offers (
    consumer     bytea,
    feed         text COLLATE "C",
    preparation  bigint NOT NULL,
    payload_hash bytea NOT NULL,
    sealed_hash  bytea NOT NULL,
    size         bigint NOT NULL,
    seal_key     bytea NOT NULL,
    created      bigint NOT NULL,
    PRIMARY KEY (consumer, feed)
) WITH (fillfactor = 70);

-- Transfers that their creators have signed.
CREATE TABLE transfers (
    id        bytea PRIMARY KEY,  -- the statement's digest
    position  bigint GENERATED ALWAYS AS IDENTITY,
    creator   bytea NOT NULL,
    recipient bytea NOT NULL,
    nonce     bytea NOT NULL,
    statement bytea NOT NULL,
    signature bytea NOT NULL,
    created   bigint NOT NULL,
    UNIQUE (creator, nonce)
);
CREATE INDEX transfers_by_recipient ON transfers (recipient, position);

-- Bearer tokens, by their SHA-256.
CREATE TABLE tokens (
    hash      bytea PRIMARY KEY,
    role      text NOT NULL,
    address   bytea,        -- a party's
    challenge text UNIQUE,  -- the sign-in nonce that a party's session came from
    id        bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    label     text NOT NULL DEFAULT '',
    created   bigint NOT NULL,
    expires   bigint NOT NULL,
    revoked   boolean NOT NULL DEFAULT false
);
CREATE INDEX sessions_by_party ON tokens (address, expires);
CREATE INDEX sessions_by_expiry ON tokens (expires) WHERE address IS NOT NULL;

GRANT SELECT, INSERT ON entries, tree_nodes, records, uses, nonces TO "${server_role}";
GRANT SELECT, UPDATE ON head TO "${server_role}";
GRANT SELECT, INSERT, UPDATE ON feeds, streams TO "${server_role}";
GRANT SELECT, INSERT, UPDATE, DELETE ON offers, transfers, tokens TO "${server_role}";
