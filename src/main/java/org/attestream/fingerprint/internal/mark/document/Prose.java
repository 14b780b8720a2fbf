package org.attestream.fingerprint.internal.mark.document;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.Emphasis;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.SourceSpan;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** Finds the author's own running text. Plain text is read as Markdown too, as names can lie. */
final class Prose {
  private static final Parser MARKDOWN =
      Parser.builder().includeSourceSpans(IncludeSourceSpans.BLOCKS_AND_INLINES).build();

  /** What CommonMark takes for text, but is not prose. */
  private static final List<Pattern> LITERALS =
      Stream.of(
              "(?s)\\A\\s?(---|\\+\\+\\+)\\R.{0,5000}?\\R(?:\\1|\\.\\.\\.)", // front matter
              // Table rows, short lines of code, and templates.
              "(?m)^[ \\t]*+\\|.*+",
              "(?m)^(?=.{0,200}+$)(?=.*?(?:[|{}]|[=!<>:]=| = |\\);|\\w\\(\\))).++",
              "\\{[^{}]{1,300}+}",
              "(?m)^[ \\t]*+(?:\\$|>>>|:::|!!!) .++", // prompts and directives
              // Addresses, paths and identifiers.
              "(?<!\\S)(?=\\S*?(?:[/\\\\@=]|\\w[._]\\w))\\S++(?<![^\\x00-\\x7F])",
              "(?:https?://|www\\.)[!-~]++",
              "(?is)<(code|kbd|samp|tt|pre|q|cite|a|var|blockquote)\\b.{0,2000}?</\\1>",
              "(?s)\\$\\$.{1,2000}?\\$\\$|\\$[^\\s\\d$][^$\\r\\n]{0,200}+\\$", // mathematics
              // References, titles and editors' notes.
              "\\[[^\\[\\]]{1,300}+]|《[^》]{1,100}+》|［[^］]{1,300}+］")
          .map(Pattern::compile)
          .toList();

  private static final int STRESSED_CHARS = 60;

  private Prose() {}

  /** The characters that may change. Code, links, headings and quotations are not among them. */
  static BitSet of(String source) {
    String text = source.startsWith("\uFEFF") ? "\n" + source.substring(1) : source;
    BitSet prose = new BitSet();
    BitSet indented = new BitSet();
    boolean markdown = false;
    Deque<Node> pending = new ArrayDeque<>(List.of(MARKDOWN.parse(text)));
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (node instanceof Text) {
        cover(node, prose);
      } else if (node instanceof IndentedCodeBlock) {
        cover(node, indented);
      } else if (node instanceof Heading
          || node instanceof Link
          || node instanceof FencedCodeBlock) {
        markdown = true;
      } else if (!(node instanceof BlockQuote || node instanceof Image || isStressed(node))) {
        for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
          pending.push(child);
        }
      }
    }
    // In plain text that is indented throughout, the indent is layout and not code.
    if (!markdown && indented.cardinality() > 2 * prose.cardinality()) {
      prose.or(indented);
    }
    BitSet quoted = Quotations.in(text, prose);
    for (Pattern literal : LITERALS) {
      literal.matcher(text).results().forEach(match -> prose.clear(match.start(), match.end()));
    }
    prose.andNot(quoted);
    return prose;
  }

  /** A few words in italics are a title, a term, or said with stress. */
  private static boolean isStressed(Node node) {
    return node instanceof Emphasis
        && node.getSourceSpans().stream().mapToInt(SourceSpan::getLength).sum() <= STRESSED_CHARS;
  }

  private static void cover(Node node, BitSet characters) {
    for (SourceSpan span : node.getSourceSpans()) {
      characters.set(span.getInputIndex(), span.getInputIndex() + span.getLength());
    }
  }
}
