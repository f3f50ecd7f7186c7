// Store how many triangles each account is in. An account that is in none gets no row.
CALL dge.countBy('(a)-[:PAID]-(b)-[:PAID]-(c)-[:PAID]-(a)', 'a', {distinct: true})
YIELD nodes, count
WITH nodes.a AS account, count
SET account.triangles = count
RETURN account.name, account.triangles ORDER BY account.triangles DESC, account.name LIMIT 3;
// => A133 | 8
// => A15 | 7
// => A191 | 6

// `limit: 1` only asks who takes part, and stops at each account's first ring.
CALL dge.countBy('(a:Account)-[:PAID*3..4]->(a)', 'a', {limit: 1})
YIELD nodes
RETURN count(nodes) AS accountsInRings;
// => 139
