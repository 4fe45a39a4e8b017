CREATE TABLE depots (name text PRIMARY KEY);

CREATE TABLE parcels (
    id    uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    label text UNIQUE,
    depot text REFERENCES depots
);
