// npm install && node rings.mjs
import neo4j from "neo4j-driver";

const text = "(a)-[:PAID]->(b)-[:PAID]->(c)-[:PAID]->(a)";
const paid = (start, end) => ({ start, end, type: "PAID" });
const map = {
  nodes: [{ id: "a" }, { id: 1 }, { id: 2 }],
  relationships: [paid("a", 1), paid(1, 2), paid(2, "a")],
};

const driver = neo4j.driver(
  process.env.NEO4J_URI ?? "bolt://127.0.0.1:7687",
  neo4j.auth.basic("neo4j", process.env.NEO4J_PASSWORD ?? ""),
);
try {
  for (const pattern of [text, map]) {
    const { records } = await driver.executeQuery(
      "CALL dge.match($pattern, $options) YIELD nodes RETURN nodes.a.name AS name",
      { pattern, options: { distinct: true, limit: 10 } },
    );
    records.forEach((row) => console.log(`A ring through ${row.get("name")}`));
  }
} finally {
  await driver.close();
}
