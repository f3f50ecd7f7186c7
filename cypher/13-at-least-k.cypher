// Who paid at least three other accounts within thirty days of one payment?
CALL dge.query('
  MATCH (s:Account)-[p:PAID]->(), (s)-[q:PAID]->(t)
  WHERE p.on <= q.on <= p.on + duration({days: 30})
  WITH s, p, count(DISTINCT t) AS payees WHERE payees >= $k
  RETURN s.name AS payer, max(payees) AS payees ORDER BY payees DESC, payer LIMIT 3', {k: 3})
YIELD value
RETURN value.payer, value.payees;
// => A136 | 3
// => A15 | 3
// => A155 | 3
