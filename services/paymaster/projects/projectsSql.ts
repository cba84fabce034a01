/** Projects, their keys and policies, and the admin page's logins. */
export const projectsSql = `
create table projects (
  id text primary key,
  name text not null,
  default_policy_id text,
  revision integer not null default 1,
  created_at timestamptz not null default now()
);

create table api_keys (
  id text primary key,
  project_id text not null references projects on delete cascade,
  name text not null,
  hash text not null unique,
  hint text not null,
  scopes text[] not null,
  revision integer not null default 1,
  issued_at timestamptz not null default now()
);
create index on api_keys (project_id);

create table policies (
  id text primary key,
  project_id text not null references projects on delete cascade,
  name text not null,
  rules text not null,
  revision integer not null default 1,
  created_at timestamptz not null default now()
);
create index on policies (project_id);
alter table projects add foreign key (default_policy_id) references policies on delete set null;

create table service_settings (
  is_only boolean primary key default true check (is_only),
  open_policy_id text references policies on delete set null,
  admin_password text
);
insert into service_settings default values;

create table admin_sessions (
  hash text primary key,
  started_at timestamptz not null default now(),
  used_at timestamptz not null default now()
);

create table admin_login_attempts (
  source text primary key,
  attempts integer not null,
  until timestamptz not null
);
`
