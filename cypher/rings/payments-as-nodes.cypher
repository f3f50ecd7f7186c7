// Many banks store a payment as a node between two relationships. This makes a few such nodes.
MATCH (payer:Account)-[p:PAID WHERE p.amount > 9000]->(payee)
MERGE (from:Holder {name: payer.name})
MERGE (to:Holder {name: payee.name})
CREATE (from)-[:PERFORMS]->(:Transaction {amount: p.amount, on: p.on})-[:BENEFITS_TO]->(to)
RETURN count(*);
// => 11

// A ring of three to six of them within 30 days. The group compares each payment with the next.
CALL dge.match('
  (a:Holder)-[:PERFORMS]->(first)
  ((t)-[:BENEFITS_TO]->(via)-[:PERFORMS]->(u) WHERE t.on < u.on AND 0.8 * t.amount <= u.amount < t.amount){2,5}
  (final)-[:BENEFITS_TO]->(a)
  WHERE final.on <= first.on + duration("P30D")')
YIELD nodes
RETURN nodes.a.name AS start, [n IN nodes.via | n.name] AS via ORDER BY start;
// => A15 | [A64, A150]
// => A21 | [A77, A133]
// => A7 | [A42, A99, A123, A180]

// Remove them again.
MATCH (n:Holder|Transaction) DETACH DELETE n RETURN count(*);
// => 22
