//! Any graph is drawn whole and clear, or with a line that says what is left out.

use disputa::{Rendering, View};

use crate::support::{explain, holds, prove};

fn drawing(arguments: usize, attacks: &[(usize, usize)], rendering: Rendering) -> String {
    let mut text = format!("p af {arguments}\n");
    for (from, to) in attacks {
        text += &format!("{} {}\n", from + 1, to + 1);
    }
    explain(&prove(&text, "well-founded", &[]).certificate, |request| {
        request.view = View::Graph;
        request.rendering = rendering;
        request.full = true;
    })
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    let rest = element.split_once(&format!(" {name}=\"")).unwrap().1;
    rest.split('"').next().unwrap()
}

struct Rectangle {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Rectangle {
    fn of(element: &str) -> Rectangle {
        let number = |name| attribute(element, name).parse::<i32>().unwrap();
        Rectangle {
            left: number("x"),
            top: number("y"),
            right: number("x") + number("width"),
            bottom: number("y") + number("height"),
        }
    }

    fn overlaps(&self, other: &Rectangle) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

/// Asserts that the boxes are apart and on the page, and that each attack has an arrow between the right two.
fn assert_drawn(arguments: usize, attacks: &[(usize, usize)]) {
    let svg = drawing(arguments, attacks, Rendering::Svg);
    assert!(!svg.contains("the rest is left out"));
    let lines: Vec<&str> = svg.lines().collect();
    let page = Rectangle::of(&format!("{} x=\"0\" y=\"0\"", lines[0]));
    let mut boxes: Vec<(usize, Rectangle)> = Vec::new();
    for pair in lines
        .windows(2)
        .filter(|pair| pair[0].starts_with("<rect class"))
    {
        let name = pair[1]
            .trim_end_matches("</text>")
            .rsplit(' ')
            .next()
            .unwrap();
        let own = Rectangle::of(pair[0]);
        assert!(own.left >= 0 && own.right <= page.right && own.bottom <= page.bottom);
        assert!(boxes.iter().all(|(_, other)| !own.overlaps(other)));
        boxes.push((name.parse::<usize>().unwrap() - 1, own));
    }
    assert_eq!(boxes.len(), arguments);

    let group = lines.iter().find(|line| line.starts_with("<g ")).unwrap();
    let shift = numbers(attribute(group, "transform"))[1];
    let box_at = |x: i32, y: i32| {
        let near = Rectangle {
            left: x - 3,
            top: y + shift - 3,
            right: x + 3,
            bottom: y + shift + 3,
        };
        boxes.iter().find(|(_, own)| own.overlaps(&near)).unwrap().0
    };
    let mut arrows = Vec::new();
    for line in lines.iter().filter(|line| line.contains("url(#tip)")) {
        let path = attribute(line, "d");
        let steps = numbers(path);
        let start = box_at(steps[0], steps[1]);
        let end = match steps[..] {
            [.., x, _, y] if !path.contains('c') => box_at(x, y),
            _ => start,
        };
        arrows.push(if line.contains("marker-end") {
            (start, end)
        } else {
            (end, start)
        });
    }
    let mut expected = attacks.to_vec();
    expected.sort_unstable();
    expected.dedup();
    arrows.sort_unstable();
    assert_eq!(arrows, expected);
}

fn numbers(text: &str) -> Vec<i32> {
    text.split(|character: char| !character.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok())
        .collect()
}

fn pairs(arguments: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..arguments).flat_map(move |from| (0..arguments).map(move |to| (from, to)))
}

#[test]
fn a_random_graph_is_drawn_whole() {
    fn property(size: u8, picks: Vec<(u32, u32, u32)>) {
        let arguments = 1 + usize::from(size) % 40;
        let attacks: Vec<(usize, usize)> = picks
            .into_iter()
            .flat_map(<[u32; 3]>::from)
            .map(|pick| (pick as usize % arguments, pick as usize / 64 % arguments))
            .collect();
        assert_drawn(arguments, &attacks);
    }
    holds(60, property as fn(_, _));
}

#[test]
fn the_hardest_shapes_are_drawn_whole() {
    let of = |arguments, has: fn(usize, usize) -> bool| {
        let attacks: Vec<_> = pairs(arguments)
            .filter(|&(from, to)| has(from, to))
            .collect();
        assert_drawn(arguments, &attacks);
    };
    of(17, |_, _| true);
    of(120, |_, _| false);
    // Exponentially many paths, and then edges that each pass many rows.
    of(120, |from, to| to == from + 1 || to == from + 2);
    of(100, |from, to| to == from + 1 || from == 0 || to == 99);
}

#[test]
fn a_graph_too_large_to_draw_says_so() {
    let attacks: Vec<_> = pairs(130).collect();
    for rendering in [Rendering::Svg, Rendering::Html] {
        let drawn = drawing(130, &attacks, rendering);
        assert!(drawn.contains("120 literals and 300 edges, and the rest is left out"));
        assert_eq!(drawn, drawing(130, &attacks, rendering));
    }
}

#[test]
fn a_long_loop_is_named_for_every_literal_on_it_or_before_it() {
    let mut attacks: Vec<_> = (0..3001).map(|from| (from, (from + 1) % 3001)).collect();
    attacks.push((0, 3001));
    let page = drawing(3002, &attacks, Rendering::Html);
    assert_eq!(page.matches("and so on round 3001 literals.").count(), 3002);
    assert_eq!(
        page.matches("keeps it open: 1 assumes not 3001,").count(),
        2
    );
}
