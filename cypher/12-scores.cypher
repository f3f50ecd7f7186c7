// Score each of one account's payments by the rings of up to five accounts that it lies on.
MATCH (:Account {name: 'A7'})-[p:PAID]->(payee)
CALL dge.count('(a)-[:PAID*3..5]->(a)', {touching: p, distinct: 'shape'}) YIELD count
RETURN payee.name, count AS rings ORDER BY rings DESC, payee.name LIMIT 2;
// => A99 | 8
// => A42 | 2

// Score each member of the rings that these payments lie on.
MATCH (:Account {name: 'A7'})-[p:PAID]->()
WITH collect(p) AS arrived
CALL dge.countBy('(a)-[:PAID*3..5]->(a)', 'a', {touching: arrived}) YIELD nodes, count
RETURN nodes.a.name AS member, count AS rings ORDER BY rings DESC, member LIMIT 3;
// => A7 | 12
// => A99 | 10
// => A107 | 7
