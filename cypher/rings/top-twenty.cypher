// The twenty rings that move the most money, each with its largest choice of payments.
// A ring matches once for each choice, and for each account that it can start at. So the rows are
// grouped by the ring as read from its lowest name, which holds whatever order the dates must have.
CALL dge.match('
  ring = (a:Account)-[p:PAID*3..5]->(a)
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on)', {allRelationships: true})
YIELD paths, relationships
WITH [n IN tail(nodes(paths.ring)) | n.name] AS names,
  reduce(sum = 0, p IN relationships.p | sum + p.amount) AS total
WITH names, total,
  reduce(low = 0, i IN range(1, size(names) - 1) | CASE WHEN names[i] < names[low] THEN i ELSE low END) AS low
WITH names[low..] + names[..low] AS ring, max(total) AS total ORDER BY total DESC LIMIT 20
RETURN count(*) AS rings, collect(ring)[0] AS largest, max(total) AS total;
// => 20 | [A123, A180, A7, A42, A99] | 48000
