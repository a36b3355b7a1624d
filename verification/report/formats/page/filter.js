"use strict";
const form = document.getElementById("filter");
const search = document.getElementById("search");
const unfold = document.getElementById("unfold");
const claims = [...document.querySelectorAll(".claim")];

// So that "sigma21" finds σ₂₁, and a hyphen finds a minus sign.
const plain = (text) => text.normalize("NFKC").toLowerCase().replaceAll("σ", "sigma").replaceAll("−", "-");
const texts = claims.map((claim) => {
  const parts = claim.querySelectorAll(".about, summary code, .plain, dd");
  return plain([claim.parentElement.querySelector("h3"), ...parts].map((part) => part.textContent).join(" "));
});

function filter() {
  const ticked = [...form.querySelectorAll(":checked")].map((box) => box.value);
  const words = plain(search.value).split(/\s+/);
  claims.forEach((claim, index) => {
    const isTicked = ticked.includes(claim.dataset.verdict) && ticked.includes(claim.dataset.scope);
    claim.hidden = !isTicked || !words.every((word) => texts[index].includes(word));
  });
  for (const group of document.querySelectorAll(".group")) {
    group.hidden = !group.querySelector(".claim:not([hidden])");
  }
  document.getElementById("shown").value = `${claims.filter((claim) => !claim.hidden).length} of ${claims.length}`;
}

// A link to a claim opens it, even if the filter had hidden it.
function reveal(fragment) {
  const claim = document.getElementById(fragment.slice(1));
  if (!claims.includes(claim)) return;
  if (claim.hidden) {
    form.reset();
    filter();
  }
  claim.open = true;
  claim.scrollIntoView();
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
unfold.addEventListener("click", () => {
  const opening = unfold.textContent === "Open all";
  for (const claim of claims) claim.open = opening && !claim.hidden;
  unfold.textContent = opening ? "Close all" : "Open all";
});
document.addEventListener("click", (event) => reveal(event.target.closest("a")?.getAttribute("href") ?? ""));
window.addEventListener("hashchange", () => reveal(location.hash));
form.hidden = false;
filter();
reveal(location.hash);
