/** Addresses and hashes are in lower case. Projects and policies are named by id alone, so history outlives them. */
export const ledgerTables = `
  -- One row. Every write to the tables below locks it first, so no two can deadlock.
  create table ledger (
    revision bigint not null,
    trail jsonb not null
  );
  insert into ledger values (0, '[]');

  -- What was signed, to know an operation by when it lands.
  create table quotes (
    hash text collate "C" primary key,
    project_id text not null,
    policy_id text not null,
    way text not null,
    day date not null,
    valid_until bigint not null,
    token text,
    most_charge numeric,
    forgiven boolean not null default false
  );
  create index on quotes (valid_until);

  -- What quotes may yet cost.
  create table holds (
    id uuid primary key,
    slot text collate "C" not null,
    version text not null,
    sender text not null,
    project_id text not null,
    policy_id text not null,
    way text not null,
    day date not null,
    wei numeric not null,
    valid_until bigint not null
  );
  create index on holds (slot);
  create index on holds (valid_until);

  -- Holds that ended in a block, kept for a while as a reorg may bring them back.
  create table released_holds (like holds, block_number bigint not null);
  create index on released_holds (block_number);
  create index on released_holds (valid_until);

  -- What the contract paid for. One that has no quote has no project, policy or way.
  create table operations (
    hash text collate "C" primary key,
    version text not null,
    sender text collate "C" not null,
    nonce numeric not null,
    block_number bigint not null,
    block_time bigint not null,
    transaction_hash text not null,
    success boolean not null,
    wei numeric not null,
    project_id text,
    policy_id text,
    way text,
    day date not null,
    token text,
    charge numeric not null,
    debt text check (debt in ('owed', 'forgiven'))
  );
  create index on operations (block_number);
  create index on operations (project_id, block_number);
  create index on operations (sender) where debt = 'owed';

  -- Running sums of the open holds and the operations. Free space lets a row change in place.
  create table counters (
    key text collate "C" primary key,
    count integer not null,
    wei numeric not null
  ) with (fillfactor = 80);

  -- Running sums of the operations, for charts. An empty text stands for none.
  create table daily_usage (
    day date,
    project_id text,
    way text,
    token text,
    count integer not null,
    wei numeric not null,
    charge numeric not null,
    primary key (day, project_id, way, token)
  )`
