// Write a payment, and take it back in the same transaction if it closes a ring of large sums.
// A ring that two open transactions close together is seen by neither, so also check after commits.
UNWIND [{from: 'A99', to: 'A7', amount: 9500}, {from: 'A99', to: 'A15', amount: 9500}] AS row
CALL (row) {
  MATCH (a:Account {name: row.from}), (b:Account {name: row.to})
  CREATE (a)-[p:PAID {amount: row.amount, on: date('2026-12-01')}]->(b)
  WITH p
  CALL dge.count('(a)-[p:PAID WHERE p.amount > 9000]->{3,6}(a)', {touching: p, limit: 1}) YIELD count
  FOREACH (refused IN CASE WHEN count > 0 THEN [p] ELSE [] END | DELETE refused)
  RETURN count = 0 AS accepted
}
RETURN row.from, row.to, accepted;
// => A99 | A7 | false
// => A99 | A15 | true

// Leave the sample graph as it was.
MATCH ()-[p:PAID]->() WHERE p.on >= date('2026-12-01') DELETE p RETURN count(*);
// => 1
