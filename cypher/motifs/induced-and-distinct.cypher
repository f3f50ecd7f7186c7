// A ring of four matches once for each account that it can start at. `distinct` keeps one row.
// `induced` also drops the rings whose accounts have other payments among them.
UNWIND [{}, {distinct: true}, {distinct: true, induced: true}] AS options
CALL dge.count('(a)-[:PAID]->(b)-[:PAID]->(c)-[:PAID]->(d)-[:PAID]->(a)', options)
YIELD count
RETURN count;
// => 264
// => 66
// => 53
