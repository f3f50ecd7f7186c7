package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.Tuning;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.Test;

/** Cases just beyond where a shortcut is sound, which random graphs seldom draw. */
class SoundnessTest {
  private static final int STARTS = 4;

  private final TestDatabase database = TestDatabase.empty();

  @Test
  void aPathMayEndBeforeTheHopThatASemiJoinWouldAskFor() {
    database.run("CREATE ({t: 1})-[:T {t: 1}]->({t: 1})");
    assertCount(1, "(a)-[r:T]->{1,3}(b) WHERE all(x IN r WHERE a.t <= x.t <= a.t + 1)", Map.of());
  }

  @Test
  void aStrayIsAPartnerInASemiJoin() {
    database.run("CREATE ()-[:T {t: 9007199254740992.0}]->()-[:T {t: 9007199254740993}]->()");
    assertCount(1, "()-[p:T]->()-[q:T]->() WHERE p.t <= q.t <= p.t + 4", Map.of());
  }

  @Test
  void aTestStaysBesideItsRangeWhereAValueIsAStray() {
    database.run("CREATE ()-[:T {t: 1}]->(b), (b)-[:T {t: 2}]->(), (b)-[:T {t: 'x'}]->()");
    assertCount(1, "()-[p:T]->()-[q:T]->() WHERE p.t <= q.t", Map.of());
  }

  @Test
  void parallelSeedsGiveTheirMappingOnce() {
    Object seeds =
        database.value(
            "CREATE (a)-[p:T]->(b), (a)-[q:T]->(b), (b)-[r:T]->(), (b)-[:T]->()"
                + " RETURN [elementId(p), elementId(q), elementId(r)]",
            Map.of());
    database.run("MATCH (a)-[:T]->(b) CREATE (a)-[:T]->(b)");
    assertCount(2, "(a)-[:T]->(b)-[:T]->(c)", Map.of("touching", seeds));
  }

  @Test
  void aProbeReadsTheRelationshipsThatInducedForbids() {
    Object seed =
        database.value(
            "CREATE (a)-[p:T]->(b)-[:T]->(c)-[:U]->(a), (b)-[:T]->() RETURN elementId(p)",
            Map.of());
    assertCount(1, "(a)-[p:T]->(b)-[:T]->(c)", Map.of("bind", Map.of("p", seed), "induced", true));
  }

  @Test
  void aMemberBeyondAMappedListIsNull() {
    database.run("CREATE ()-[:T {t: 1}]->()-[:T]->()");
    assertCount(1, "(a)-[r:T]->{1,2}(b) WHERE [x IN r | coalesce(x.t, 0)][1] = 0", Map.of());
  }

  @Test
  void aRandomConditionIsDrawnForEachMatch() {
    database.run("CREATE (a {share: 0.5}) WITH a UNWIND range(1, 200) AS i CREATE (a)-[:T]->()");
    assertThat(database.count("(a)-[:T]->(b) WHERE rand() < a.share")).isBetween(1L, 199L);
  }

  @Test
  void anErrorInADerivedColumnFailsItsMatch() {
    database.run("CREATE ()-[:T {t: 1, u: 0}]->()-[:T {t: 2, u: 1}]->()");
    assertThatThrownBy(
            () ->
                Tunings.FORCED.during(
                    () -> database.count("()-[p:T]->()-[q:T]->() WHERE p.t / p.u < q.t")))
        .hasMessageContaining("zero");
  }

  @Test
  void aSpreadDoesNotComeBackByTheRelationshipThatItLeftBy() {
    database.run("CREATE ()-[:T]->()");
    assertThat(
            database.run(
                "CALL dge.query('MATCH (a)-[*1..3]-(b) RETURN DISTINCT a, b', {}, {runs: 'dge'})"))
        .hasSize(2);
  }

  @Test
  void aStrayIsAPartnerByTheSecondTieOfASemiJoin() {
    database.run(
        "CREATE ()-[:T {t: 1, u: 9007199254740992.0}]->()-[:T {t: 2, u: 9007199254740993}]->(),"
            + " ()-[:T {t: 9007199254740992.0, u: 1}]->()-[:T {t: 9007199254740993, u: 2}]->()");
    assertCount(
        2,
        "()-[p:T]->()-[q:T]->() WHERE p.t <= q.t <= p.t + 4 AND p.u <= q.u <= p.u + 4",
        Map.of());
  }

  @Test
  void aProbeCannotStartAtNodesThatItHasNotRead() {
    Object seed = database.value("CREATE ()-[p:T]->(), ()-[:T]->() RETURN elementId(p)", Map.of());
    assertCount(1, "(a)-[p:T]->(b), (c)-[:T]->(d)", Map.of("bind", Map.of("p", seed)));
  }

  @Test
  void aRingWhoseStartIsSpecialMayStartAtAnyNode() {
    database.run("CREATE (a {k: 1})-[:T]->({k: 2})-[:T]->({k: 3})-[:T]->(a)");
    for (int k = 1; k <= 3; k++) {
      assertCount(1, "(a)-[:T]->+(a) WHERE a.k = " + k, Map.of("distinct", true));
    }
  }

  /** From each start, with and without a snapshot, and with each shortcut left out in turn. */
  private void assertCount(long expected, String pattern, Map<String, ?> config) {
    List<Tuning> tunings = new ArrayList<>(List.of(Tuning.DEFAULT));
    for (int start = -1; start < STARTS; start++) {
      Tuning forced = new Tuning(false, Set.of(), true, start);
      tunings.add(forced);
      Tunings.ALL.stream()
          .filter(shortcut -> !shortcut.isPlain())
          .forEach(shortcut -> tunings.add(forced.without(shortcut)));
    }
    for (Tuning tuning : tunings) {
      database.run("CALL dge.dropSnapshots()");
      for (int call = 0; call < 2; call++) {
        assertThat(tuning.during(() -> database.count(pattern, config)))
            .as(Tunings.describe(tuning))
            .isEqualTo(expected);
      }
    }
  }
}
