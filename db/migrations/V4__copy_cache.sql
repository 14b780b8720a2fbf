-- Work in progress. Losing these rows loses no record and no master.

-- The files of the payload store that can be made again, and so may be dropped.
CREATE TABLE cached_files (
    name bytea PRIMARY KEY,
    copy bytea NOT NULL,        -- the SHA-256 of the seal key of the copy that it is part of
    size bigint NOT NULL,
    used timestamptz NOT NULL   -- the least recent goes first; one in the future stays
);
CREATE INDEX cached_files_by_use ON cached_files (used);
CREATE INDEX cached_files_by_copy ON cached_files (copy);

-- Why a stored file stays. The rows that last follow from the log, and are made again after a restore.
CREATE TABLE file_holds (
    name          bytea PRIMARY KEY,
    master_until  timestamptz NOT NULL DEFAULT '-infinity',  -- until then nothing deletes it
    copy_until    timestamptz NOT NULL DEFAULT '-infinity',  -- until then the sweep does not
    delivery      bigint,                                    -- whose copy it is part of
    index_missing boolean NOT NULL DEFAULT false             -- so that the copy's parts have no rows yet
);
CREATE INDEX file_holds_by_delivery ON file_holds (delivery) WHERE delivery IS NOT NULL;

-- How far each kind of background work is: an entry's id, or a section of the store.
CREATE TABLE chores (
    name     text PRIMARY KEY,
    position bigint NOT NULL DEFAULT 0,
    saved    timestamptz NOT NULL DEFAULT now()
);
INSERT INTO chores (name) VALUES ('name'), ('adopt'), ('adopt-inexact'), ('list');

-- Offers that are waited for or being made, and those that failed.
CREATE TABLE offer_progress (
    consumer    bytea,
    feed        text COLLATE "C",
    preparation bigint NOT NULL,
    done        bigint NOT NULL DEFAULT 0,  -- bytes of the master
    total       bigint NOT NULL,
    wanted      boolean NOT NULL DEFAULT false,  -- whether its consumer has asked
    code        text,                       -- why it failed
    detail      text,
    updated     timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (consumer, feed)
);

-- The queue that all servers share, in the form that db-scheduler reads.
CREATE TABLE scheduled_tasks (
    task_name            text NOT NULL,
    task_instance        text NOT NULL,
    task_data            bytea,
    execution_time       timestamptz NOT NULL,
    picked               boolean NOT NULL,
    picked_by            text,
    last_success         timestamptz,
    last_failure         timestamptz,
    consecutive_failures integer,
    last_heartbeat       timestamptz,
    version              bigint NOT NULL,
    priority             smallint,
    PRIMARY KEY (task_name, task_instance)
);
CREATE INDEX tasks_by_time ON scheduled_tasks (execution_time);
CREATE INDEX tasks_by_heartbeat ON scheduled_tasks (last_heartbeat);

GRANT SELECT, INSERT, UPDATE, DELETE ON cached_files, file_holds, offer_progress, scheduled_tasks TO "${server_role}";
GRANT SELECT, UPDATE ON chores TO "${server_role}";
