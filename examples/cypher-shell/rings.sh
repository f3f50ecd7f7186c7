#!/bin/sh
# cypher-shell takes NEO4J_URI and NEO4J_PASSWORD from the environment.
set -e

rings() {
  cypher-shell --username neo4j --format plain --param "{pattern: $1}" \
    'CALL dge.match($pattern, {distinct: true, limit: 10}) YIELD nodes
     RETURN "A ring through " + nodes.a.name AS ring'
}

rings "'(a)-[:PAID]->(b)-[:PAID]->(c)-[:PAID]->(a)'"
rings "{nodes: [{id: 'a'}, {id: 'b'}, {id: 'c'}],
        relationships: [{start: 'a', end: 'b', type: 'PAID'},
                        {start: 'b', end: 'c', type: 'PAID'},
                        {start: 'c', end: 'a', type: 'PAID'}]}"
