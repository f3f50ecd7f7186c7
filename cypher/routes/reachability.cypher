// Who is within five hops of this account? With DISTINCT, dge visits accounts and not paths.
CALL dge.query('
  MATCH (:Account {name: $name})-[:PAID*1..5]->(t) RETURN count(DISTINCT t) AS reached', {name: 'A7'})
YIELD value
RETURN value.reached;
// => 188

// Whom can its money reach, by any number of payments in date order?
CALL dge.query('
  MATCH (:Account {name: $name})-[p:PAID]->+(t)
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on)
  RETURN count(DISTINCT t) AS reached', {name: 'A7'})
YIELD value
RETURN value.reached;
// => 80
