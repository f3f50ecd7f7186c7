// Three or more accounts that pass money round in date order, each keeping a cut of at most 5%.
// In Browser, end with RETURN paths.ring to see the rings drawn.
CALL dge.match('
  ring = (a:Account)-[p:PAID]->{3,}(a)
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on
    AND 0.95 * p[i - 1].amount <= p[i].amount < p[i - 1].amount)')
YIELD paths, relationships
RETURN [n IN nodes(paths.ring) | n.name] AS ring, relationships.p[0].on AS started ORDER BY ring;
// => [A15, A64, A150, A15] | 2026-03-02
// => [A21, A77, A133, A21] | 2026-03-02
// => [A7, A42, A99, A123, A180, A7] | 2026-03-02

// With no order in time, a ring would come once from each of its accounts. 'shape' gives it once.
CALL dge.count('(a:Account)-[:PAID*3..6]->(a)', {distinct: 'shape'});
// => 990
