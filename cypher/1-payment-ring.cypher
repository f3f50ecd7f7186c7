// Five accounts that pass money round in date order, each keeping a cut of at most 5%.
// In Browser, end with RETURN nodes, relationships to see the ring drawn.
CALL dge.match('
  (a:Account)-[p:PAID]->(b)-[q:PAID]->(c)-[r:PAID]->(d)-[s:PAID]->(e)-[t:PAID]->(a)
  WHERE p.on < q.on < r.on < s.on < t.on
    AND 0.95 * p.amount <= q.amount < p.amount
    AND 0.95 * q.amount <= r.amount < q.amount
    AND 0.95 * r.amount <= s.amount < r.amount
    AND 0.95 * s.amount <= t.amount < s.amount')
YIELD nodes, relationships
RETURN [key IN ['a', 'b', 'c', 'd', 'e'] | nodes[key].name] AS ring, relationships.p.on AS started;
// => [A7, A42, A99, A123, A180] | 2026-03-02
