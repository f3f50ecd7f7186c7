// The twenty rings that move the most money, each from its earliest payment.
// The twentieth total found so far prunes the search, so no threshold has to be guessed.
CALL dge.query('
  MATCH ring = (a:Account)-[p:PAID*3..5]->(a)
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on)
  RETURN [n IN nodes(ring) | n.name] AS ring, reduce(sum = 0, x IN p | sum + x.amount) AS total
  ORDER BY total DESC LIMIT 20')
YIELD value
RETURN count(*) AS rings, collect(value.ring)[0] AS largest, max(value.total) AS total;
// => 20 | [A7, A42, A99, A123, A180, A7] | 48000
