// Every way in which money could have gone from one account to another, in date order.
CALL dge.match('
  route = (a:Account {name: $from})-[p:PAID]->{1,5}(b:Account {name: $to})
  WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on)',
  {params: {from: 'A7', to: 'A123'}})
YIELD paths
RETURN [n IN nodes(paths.route) | n.name] AS route ORDER BY size(route), route;
// => [A7, A42, A99, A123]

// How many routes there are of up to eight payments, whatever their dates.
CALL dge.count('(a:Account {name: "A7"})-[:PAID*..8]->(b:Account {name: "A123"})');
// => 383
