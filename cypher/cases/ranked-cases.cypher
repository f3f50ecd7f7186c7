// Rings of large payments that share a payment are one case. Each payment counts once in its sum.
// In Browser, end with RETURN nodes, relationships to see the cases drawn.
CALL dge.subgraphs('(a)-[p:PAID WHERE p.amount > 3000]->{3,5}(a)', {by: 'relationships'})
YIELD nodes, relationships
RETURN size(nodes) AS accounts, reduce(sum = 0, p IN relationships | sum + p.amount) AS amount
ORDER BY amount DESC LIMIT 3;
// => 6 | 59995
// => 3 | 29250
// => 3 | 29250

// A star of four, grouped by its hub, has each account with at least four such payers, and all of them.
CALL dge.subgraphs('
  (w)-[p:PAID]->(hub), (x)-[q:PAID]->(hub), (y)-[r:PAID]->(hub), (z)-[s:PAID]->(hub)
  WHERE p.amount > 3000 AND q.amount > 3000 AND r.amount > 3000 AND s.amount > 3000', {by: ['hub']})
YIELD roles
RETURN roles.hub[0].name AS hub, size(roles.x) AS payers ORDER BY payers DESC, hub LIMIT 3;
// => A1 | 6
// => A151 | 6
// => A190 | 6
