-- What was sent to the chain. The chain is the authority; these tables follow it.

-- Every target that has had an anchor. The one anchored to most recently has the highest rank.
CREATE TABLE anchored_targets (
  id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  chain_id bigint NOT NULL,
  contract bytea  NOT NULL CHECK (length(contract) = 20),
  account  bytea  NOT NULL CHECK (length(account) = 20),
  rank     bigint NOT NULL,
  UNIQUE (chain_id, contract, account)
);

CREATE TABLE anchors (
  id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  target      bigint NOT NULL REFERENCES anchored_targets,
  size        bigint NOT NULL CHECK (size > 0),
  root        bytea  NOT NULL CHECK (length(root) = 32),
  -- 'abandoned': it reverted, or another transaction took its nonce.
  state       text   NOT NULL CHECK (state IN ('pending', 'mined', 'final', 'abandoned')),
  -- The transaction that was mined, or until then the newest one signed.
  transaction bytea  NOT NULL CHECK (length(transaction) = 32),
  block       bigint NOT NULL DEFAULT 0,
  gas_used    bigint NOT NULL DEFAULT 0,
  -- Unix milliseconds: the block's time once mined.
  time        bigint NOT NULL
);
CREATE INDEX anchors_on_chain ON anchors (target, size) WHERE state IN ('mined', 'final');
CREATE INDEX anchors_unsettled ON anchors (target, size) WHERE state IN ('pending', 'mined');

-- Each is stored before it is sent. Those of one anchor share a nonce, so at most one is mined.
CREATE TABLE anchor_transactions (
  id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  anchor    bigint      NOT NULL REFERENCES anchors,
  nonce     bigint      NOT NULL,
  gas_limit bigint      NOT NULL,
  max_fee   numeric(78) NOT NULL,
  -- NULL in a legacy transaction, whose gas price is max_fee.
  tip       numeric(78),
  signed    bytea       NOT NULL,
  signed_at bigint      NOT NULL
);
CREATE INDEX anchor_transactions_by_anchor ON anchor_transactions (anchor, id);

GRANT SELECT, INSERT, UPDATE ON anchored_targets, anchors TO "${server_role}";
GRANT SELECT, INSERT ON anchor_transactions TO "${server_role}";
