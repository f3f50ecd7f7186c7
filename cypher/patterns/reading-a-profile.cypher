// `searchNodes` is the work of the search, and `conditions` says where each condition runs.
// Many search nodes for few matches call for a label, a type or a condition.
CALL dge.profile('(a:Account)-[p:PAID]->(b)-[q:PAID]->(c) WHERE p.on < q.on <= p.on + duration("P2D")')
YIELD count, searchNodes, conditions
UNWIND conditions AS one
RETURN count, searchNodes < 500 AS few, one.condition, one.runs;
// => 26 | true | p.on < q.on | seek
// => 26 | true | q.on <= (p.on + P2D) | seek

// When nothing matches, `note` says why.
CALL dge.profile('(a:Acount)-[:PAID]->(b)')
YIELD note
RETURN note;
// => No node has the label `Acount`. Did you mean `Account`?
