const form = document.getElementById("filter");

function applyFilter() {
  const chosen = new FormData(form);
  const verdicts = chosen.getAll("verdict");
  const source = chosen.get("source");
  for (const article of document.querySelectorAll("article")) {
    const sides = [...article.querySelectorAll(".side")];
    for (const side of sides) side.hidden = !verdicts.includes(side.dataset.verdict);
    const emptied = sides.length > 0 && sides.every((side) => side.hidden);
    article.hidden = emptied || (source !== "" && article.dataset.source !== source);
  }
  for (const section of document.querySelectorAll("section")) {
    section.hidden = !section.querySelector("article:not([hidden])");
  }
  document.getElementById("nothing").hidden = !!document.querySelector("article:not([hidden]) .side");
}

form.addEventListener("change", applyFilter);
// A browser restores the form's state on reload.
window.addEventListener("pageshow", applyFilter);
