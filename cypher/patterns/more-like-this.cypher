// Give a path, and dge finds all with the same labels, types and directions.
// Its variables are n0, n1, ... and r0, r1, ...
MATCH known = (a:Account {name: 'A15'})-->({name: 'A64'})-->({name: 'A150'})-->(a)
CALL dge.match(known, {distinct: true})
YIELD nodes, relationships
WITH nodes WHERE all(key IN keys(relationships) WHERE relationships[key].amount > 9000)
RETURN [nodes.n0.name, nodes.n1.name, nodes.n2.name] AS ring
ORDER BY ring;
// => [A15, A64, A150]
// => [A21, A77, A133]
