// Write a batch of payments, and report only the rings that it closes.
UNWIND [{ref: 1, from: 'A3', to: 'A58', amount: 7400, on: date('2026-12-01')},
        {ref: 2, from: 'A58', to: 'A140', amount: 7250, on: date('2026-12-02')},
        {ref: 3, from: 'A140', to: 'A3', amount: 7100, on: date('2026-12-04')}] AS row
MATCH (a:Account {name: row.from}), (b:Account {name: row.to})
CREATE (a)-[p:PAID {ref: row.ref, amount: row.amount, on: row.on}]->(b)
WITH collect(p) AS arrived
CALL dge.match('
  ring = (a:Account)-[p:PAID]->{3,6}(a)
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on
    AND 0.95 * p[i - 1].amount <= p[i].amount < p[i - 1].amount)', {touching: arrived, strict: true})
YIELD paths
RETURN [n IN nodes(paths.ring) | n.name] AS ring;
// => [A3, A58, A140, A3]

// Between concurrent writers, check after the commit instead. Queue a key of your own, and index it.
// Do not queue element ids: once a payment is deleted, Neo4j gives its id to another.
MATCH ()-[p:PAID]->() WHERE p.ref IN [3]
WITH collect(p) AS arrived
CALL dge.match('
  ring = (a:Account)-[p:PAID]->{3,6}(a)
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on
    AND 0.95 * p[i - 1].amount <= p[i].amount < p[i - 1].amount)', {touching: arrived, strict: true})
YIELD paths
RETURN [n IN nodes(paths.ring) | n.name] AS ring;
// => [A3, A58, A140, A3]

// Leave the sample graph as it was.
MATCH ()-[p:PAID]->() WHERE p.on >= date('2026-12-01') DELETE p RETURN count(*);
// => 3
