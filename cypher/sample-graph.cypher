// A made-up bank: 200 accounts and about 800 payments, with three laundering rings among them.
// The recipes run on it. Load it into an empty database.

CREATE INDEX account_name IF NOT EXISTS FOR (a:Account) ON (a.name);

UNWIND range(0, 199) AS i
CREATE (:Account {name: 'A' + i, country: ['DE', 'FR', 'NL', 'MT'][i % 4]});

// Everyday payments. Arithmetic stands in for chance, so every copy of the graph is the same.
UNWIND range(1, 800) AS i
WITH (i * i * 7919 + i * 104729) % 1000003 AS draw, (i * i * i * 31 + i * 17) % 99991 AS other
MATCH (payer:Account {name: 'A' + draw % 200}), (payee:Account {name: 'A' + other % 200})
WHERE payer <> payee
CREATE (payer)-[:PAID {amount: 10 + draw % 4990, on: date('2026-01-01') + duration({days: other % 331})}]->(payee);

// Money that goes round a ring within days, less a cut at each step.
UNWIND [[7, 42, 99, 123, 180], [15, 64, 150], [21, 77, 133]] AS ring
UNWIND range(0, size(ring) - 1) AS step
MATCH (payer:Account {name: 'A' + ring[step]}), (payee:Account {name: 'A' + ring[(step + 1) % size(ring)]})
CREATE (payer)-[:PAID {amount: 9900 - 150 * step, on: date('2026-03-02') + duration({days: 2 * step})}]->(payee);
