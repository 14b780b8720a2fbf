package org.attestream.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Links into the manual and within it lead somewhere. */
class ManualTest {
  private static final Path INDEX = Path.of("docs/README.md");
  private static final Pattern NAMED_PAGE = Pattern.compile("\\bdocs/[\\w/-]+\\.\\w+(#[\\w-]+)?");
  private static final Pattern TEST_NAME = Pattern.compile("\\b[A-Z]\\w+(Test|IT)\\b");

  /** A Markdown file's relative links, and its headings' anchors as GitHub makes them. */
  private static final class Page extends AbstractVisitor {
    final List<String> links = new ArrayList<>();
    final Set<String> anchors = new HashSet<>();

    Page(Path file) throws IOException {
      Parser.builder().build().parse(Files.readString(file)).accept(this);
      links.removeIf(link -> link.matches("[a-z]+:.*"));
    }

    @Override
    public void visit(Link link) {
      links.add(link.getDestination());
      visitChildren(link);
    }

    @Override
    public void visit(Image image) {
      links.add(image.getDestination());
    }

    @Override
    public void visit(Heading heading) {
      String text = TextContentRenderer.builder().build().render(heading);
      String anchor =
          text.strip().toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
      for (int i = 0; !anchors.add(i == 0 ? anchor : anchor + "-" + i); ) {
        i++;
      }
      visitChildren(heading);
    }
  }

  @Test
  void everyRelativeLinkAndAnchorExists() throws IOException {
    List<Path> pages = pages("README.md", "CHANGELOG.md", "CONTRIBUTING.md", "audit", "docs");
    assertThat(pages).contains(INDEX);
    for (Path page : pages) {
      assertThat(brokenLinks(page)).as("broken links in %s", page).isEmpty();
    }
  }

  @Test
  void everyPageThatTheSourceNamesExists() throws IOException {
    List<String> named = new ArrayList<>();
    for (Path file :
        files(
            "src/main",
            "src/test/java",
            "audit",
            "bench",
            "contracts",
            "db",
            "docs",
            ".ci",
            "attestream",
            "Dockerfile",
            "docker-compose.yml",
            "pom.xml")) {
      Matcher mention = NAMED_PAGE.matcher(Files.readString(file, ISO_8859_1));
      while (mention.find()) {
        named.add(mention.group());
        assertThat(exists(Path.of("README.md"), mention.group()))
            .as("%s names %s", file, mention.group())
            .isTrue();
      }
    }
    assertThat(named).contains("docs/protocol.md", "docs/examples/consumer.mjs");
  }

  @Test
  void everyTestThatContributorsAreToldOfExists() throws IOException {
    String page = Files.readString(Path.of("CONTRIBUTING.md"));
    List<String> named =
        TEST_NAME.matcher(page).results().map(name -> name.group() + ".java").toList();
    List<String> sources =
        files("src/test/java", "bench").stream().map(file -> "" + file.getFileName()).toList();
    assertThat(named).isNotEmpty().isSubsetOf(sources);
  }

  @Test
  void theIndexListsEveryPage() throws IOException {
    assertThat(new Page(INDEX).links.stream().map(INDEX::resolveSibling))
        .containsAll(pages("docs").stream().filter(page -> !page.equals(INDEX)).toList());
  }

  @Test
  void aMissingFileOrHeadingIsFound(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("b.md"), "# The `mark`, v1\n# Twice\n# Twice\n```\n# No\n```");
    Path page =
        Files.writeString(
            folder.resolve("a.md"),
            """
            # Here
            [a](#here) [b](b.md#the-mark-v1) [c](b.md#twice-1) [d](https://example.com)
            [e](#there) [f](b.md#no) [g](c.md) ![h](c.png)
            """);
    assertThat(brokenLinks(page)).containsExactly("#there", "b.md#no", "c.md", "c.png");
  }

  private static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : new Page(page).links) {
      if (!exists(page, link)) {
        broken.add(link);
      }
    }
    return broken;
  }

  private static boolean exists(Path from, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? from : from.resolveSibling(parts[0]);
    return Files.exists(target)
        && (parts.length == 1 || new Page(target).anchors.contains(parts[1]));
  }

  private static List<Path> pages(String... roots) throws IOException {
    return files(roots).stream().filter(file -> file.toString().endsWith(".md")).toList();
  }

  private static List<Path> files(String... roots) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String root : roots) {
      try (Stream<Path> found = Files.walk(Path.of(root))) {
        found.filter(Files::isRegularFile).forEach(files::add);
      }
    }
    return files;
  }
}
