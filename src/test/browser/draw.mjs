// Runs a query in Neo4j Browser, saves a screenshot and prints what is drawn.
// Arguments: Chromium's path, Browser's address, the query, the screenshot's path.
import { chromium } from "playwright-core";

const [executablePath, address, query, screenshot] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
try {
  await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  page.setDefaultTimeout(60_000);
  await page.goto(address);
  const editor = page.locator('[data-testid="activeEditor"] textarea');
  await page.getByRole("button", { name: "Connect", exact: true }).click();
  await page.getByText("Database access not available").waitFor({ state: "hidden" });
  await page.getByText(":play start").first().waitFor();
  // Browser would add the other relationships among the ring's nodes.
  await page.locator('[data-testid="navigationSettings"]').click();
  await page.getByLabel("Connect result nodes").uncheck();
  await page.locator('[data-testid="navigationSettings"]').click();
  await editor.focus();
  await page.keyboard.insertText(query);
  await page.keyboard.press("Control+Enter");
  await page.locator("g.relationship").first().waitFor({ state: "attached" });
  // The layout is an animation.
  await page.waitForTimeout(3000);
  const nodes = await page.locator("g.node").allTextContents();
  const relationships = await page.locator("g.relationship").allTextContents();
  console.log(`nodes: ${nodes.map((text) => text.trim()).sort().join(" ")}`);
  console.log(`relationships: ${relationships.join(" ")}`);
} finally {
  await page.screenshot({ path: screenshot });
  await browser.close();
}
