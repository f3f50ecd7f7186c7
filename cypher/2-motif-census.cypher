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
