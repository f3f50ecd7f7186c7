// How often three accounts form each shape. `induced` allows no further payment among them,
// and `distinct` counts each set of three once.
UNWIND [
  ['chain', '(a)-->(b)-->(c)'],
  ['fan-in', '(a)-->(b)<--(c)'],
  ['fan-out', '(a)<--(b)-->(c)'],
  ['feed-forward', '(a)-->(b)-->(c)<--(a)'],
  ['ring', '(a)-->(b)-->(c)-->(a)']
] AS motif
CALL dge.count(motif[1], {induced: true, distinct: true, relationshipTypes: ['PAID']})
YIELD count
RETURN motif[0] AS shape, count;
// => chain | 2855
// => fan-in | 1436
// => fan-out | 1397
// => feed-forward | 68
// => ring | 21

// dge.census counts every shape of a size at once.
CALL dge.census(4, {relationshipTypes: ['PAID']});
// => (a)--(b), (a)--(c), (a)--(d) | 14376
// => (a)--(b), (a)--(d), (b)--(c) | 42413
// => (a)--(b), (a)--(c), (a)--(d), (b)--(c) | 2017
// => (a)--(c), (a)--(d), (b)--(c), (b)--(d) | 436
// => (a)--(b), (a)--(c), (a)--(d), (b)--(c), (b)--(d) | 57
// => (a)--(b), (a)--(c), (a)--(d), (b)--(c), (b)--(d), (c)--(d) | 1
