-- Run once by psql, as a superuser. The owner migrates the schema; the server's role gets from the
-- migrations only what it needs, so it cannot change or remove an entry.
\set ON_ERROR_STOP on
\getenv owner_password OWNER_PASSWORD
\getenv server_password SERVER_PASSWORD

-- A statement that fails must not put a password in PostgreSQL's log.
SET log_min_error_statement = panic;
CREATE ROLE attestream_owner LOGIN PASSWORD :'owner_password';
CREATE ROLE attestream_server LOGIN PASSWORD :'server_password';

CREATE DATABASE attestream OWNER attestream_owner ENCODING 'UTF8' TEMPLATE template0;
REVOKE ALL ON DATABASE attestream FROM PUBLIC;
GRANT CONNECT ON DATABASE attestream TO attestream_server;
