// Who paid at least three different accounts within thirty days?
// `q` needs a MATCH of its own. In one with `p` it could not be `p`, and would miss that payee.
CALL dge.query('
  MATCH (s:Account)-[p:PAID]->()
  MATCH (s)-[q:PAID]->(t) WHERE p.on <= q.on <= p.on + duration({days: 30})
  WITH s, p, count(DISTINCT t) AS payees WHERE payees >= $k
  RETURN s.name AS payer, max(payees) AS payees ORDER BY payees DESC, payer LIMIT 3', {k: 3})
YIELD value
RETURN value.payer, value.payees;
// => A136 | 4
// => A15 | 4
// => A155 | 4
