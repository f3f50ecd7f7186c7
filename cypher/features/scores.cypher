// Score each of one account's payments by the rings of up to five accounts that it closed.
// Only payments of earlier days count. With later ones, a model would learn from the future.
MATCH (payer:Account {name: 'A7'})-[p:PAID]->(payee)
CALL dge.count('(payee)-[q:PAID WHERE q.on < $on]->{2,4}(payer)',
  {bind: {payer: payer, payee: payee}, params: {on: p.on}})
YIELD count
RETURN payee.name, p.on, count AS rings ORDER BY rings DESC, payee.name, p.on LIMIT 2;
// => A99 | 2026-06-08 | 1
// => A42 | 2026-03-02 | 0

// Score each member of the rings that these payments lay on by a given day.
MATCH (:Account {name: 'A7'})-[p:PAID]->()
WITH collect(p) AS payments
CALL dge.countBy('(a)-[q:PAID WHERE q.on <= $on]->{3,5}(a)', 'a',
  {touching: payments, params: {on: date('2026-10-31')}})
YIELD nodes, count
RETURN nodes.a.name AS member, count AS rings ORDER BY rings DESC, member LIMIT 3;
// => A7 | 10
// => A99 | 9
// => A107 | 7
