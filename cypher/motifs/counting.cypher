// dge.count does not visit each match, so it reaches numbers that no list of rows could.
CALL dge.count('(a)--(hub)--(b), (c)--(hub)--(d), (e)--(hub)--(f), (g)--(hub)--(h), (h)--(i)--(j)')
YIELD count
RETURN count;
// => 201125670480

// `bind` pins a variable, here to count the rings of five through one account.
MATCH (account:Account {name: 'A42'})
CALL dge.count('(a)-->(b)-->(c)-->(d)-->(e)-->(a)', {bind: {a: account}})
YIELD count
RETURN count;
// => 6
