-- Protocol version 2. Columns are only added, at the end and with defaults, so a server of the first release goes on
-- working beside newer ones until the log is upgraded.

ALTER TABLE head
    ADD COLUMN version integer NOT NULL DEFAULT 1,
    ADD COLUMN upgrade bigint;  -- the entry that set the version

-- A writer states the newest version that it knows, for its transaction. One that states none knows version 1.
CREATE FUNCTION refuse_old_server() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'this server is too old for the log, which was upgraded; update the server';
END
$$;

CREATE TRIGGER known_version BEFORE UPDATE ON head FOR EACH ROW
    WHEN (NEW.version < OLD.version
        OR NEW.version > coalesce(nullif(current_setting('attestream.protocol', true), ''), '1')::integer)
    EXECUTE FUNCTION refuse_old_server();
ALTER TABLE head ENABLE ALWAYS TRIGGER known_version;

-- `kind` holds the base kind, so a delivery is 'delivery' in either version. `holder` is a move's new address, and
-- `sender` its old one.
ALTER TABLE records
    ADD COLUMN subject bigint,  -- the dataset of a withdrawal or a skip, or the charge of a credit
    ADD COLUMN files   bigint,  -- in a folder dataset
    ADD COLUMN licence bytea;   -- the hash that terms name
CREATE INDEX records_by_subject ON records (subject, kind) WHERE subject IS NOT NULL;
CREATE INDEX records_by_licence ON records (licence, holder) WHERE licence IS NOT NULL;
CREATE UNIQUE INDEX moves_by_successor ON records (holder) WHERE kind = 'move';
CREATE UNIQUE INDEX moves_by_former ON records (sender) WHERE kind = 'move';

-- The address, and each that its party had before.
CREATE FUNCTION addresses_of(party bytea) RETURNS bytea[] LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    addresses bytea[] := '{}';
BEGIN
    WHILE party IS NOT NULL LOOP
        addresses := addresses || party;
        party := (SELECT sender FROM records WHERE kind = 'move' AND holder = party);
    END LOOP;
    RETURN addresses;
END
$$;
GRANT EXECUTE ON FUNCTION addresses_of TO "${server_role}";

ALTER TABLE streams
    ADD COLUMN licensed     boolean NOT NULL DEFAULT false,
    ADD COLUMN from_dataset bigint,
    ADD COLUMN until_ms     bigint,
    ADD COLUMN reached      bigint NOT NULL DEFAULT 0,  -- the highest that after_dataset has been, if that is lower now
    ADD COLUMN key_epoch    bigint NOT NULL DEFAULT 0;

-- The epoch whose key marked the copy. A server that knows no epochs leaves it null, and would mark with a revealed key.
ALTER TABLE offers ADD COLUMN key_epoch bigint;

CREATE FUNCTION refuse_offer_without_epoch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF (SELECT version FROM head) > 1 THEN
        RAISE EXCEPTION 'this server is too old for the log, which was upgraded; update the server';
    END IF;
    RETURN NEW;
END
$$;

CREATE TRIGGER known_version BEFORE INSERT ON offers FOR EACH ROW
    WHEN (NEW.key_epoch IS NULL) EXECUTE FUNCTION refuse_offer_without_epoch();
