// `candidates` is what the filter left to each variable, and `searchNodes` is the work after it.
// Many search nodes for few matches call for a label, a type or a condition.
CALL dge.profile('(a:Account {country: "MT"})-[p:PAID]->(b)-[:PAID]->(c) WHERE p.amount > 9000')
YIELD count, candidates, order, searchNodes
RETURN count, candidates.a, candidates.b, candidates.c, order, searchNodes;
// => 19 | 4 | 4 | 18 | [b, a, c] | 9

// When nothing matches, `note` says why.
CALL dge.profile('(a:Acount)-[:PAID]->(b)')
YIELD note
RETURN note;
// => No node has the label `Acount`. Did you mean `Account`?
