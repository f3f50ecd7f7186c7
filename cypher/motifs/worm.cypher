// The directed census of a worm's chemical synapses. The data is OpenWorm's (openworm/c302, MIT):
// put its herm_full_edgelist.csv into Neo4j's import folder, and use an empty database.
LOAD CSV WITH HEADERS FROM 'file:///herm_full_edgelist.csv' AS row
WITH row WHERE trim(row.Type) = 'chemical'
MERGE (a:Cell {name: trim(row.Source)})
MERGE (b:Cell {name: trim(row.Target)})
CREATE (a)-[:SYNAPSE]->(b)
RETURN count(*);
// => 4681

CALL dge.census(3, {directed: true});
// => (a)-->(b), (a)-->(c) | 17788
// => (a)-->(c), (b)-->(a) | 24252
// => (b)-->(a), (c)-->(a) | 15179
// => (a)-->(b), (a)-->(c), (b)-->(a) | 11574
// => (a)-->(b), (b)-->(a), (c)-->(a) | 9402
// => (a)-->(b), (a)-->(c), (b)-->(c) | 2965
// => (a)-->(b), (b)-->(c), (c)-->(a) | 158
// => (a)-->(b), (a)-->(c), (b)-->(a), (c)-->(a) | 2531
// => (a)-->(b), (a)-->(c), (b)-->(a), (b)-->(c) | 1957
// => (a)-->(b), (b)-->(a), (b)-->(c), (c)-->(a) | 644
// => (a)-->(c), (b)-->(a), (b)-->(c), (c)-->(a) | 996
// => (a)-->(b), (a)-->(c), (b)-->(a), (b)-->(c), (c)-->(a) | 1057
// => (a)-->(b), (a)-->(c), (b)-->(a), (b)-->(c), (c)-->(a), (c)-->(b) | 273
