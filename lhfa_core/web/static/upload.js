// Comforts only: a drop anywhere on the page, and a word before a long upload that must fail.
"use strict";

const field = document.getElementById("lake");
const problem = document.getElementById("problem");
const sending = document.getElementById("sending");

function showProblem(text) {
  problem.textContent = text;
  problem.hidden = !text;
}

function checkSize() {
  const tooLarge = field.files[0]?.size > Number(field.dataset.mostBytes);
  field.setCustomValidity(tooLarge ? field.dataset.tooLarge : "");
  showProblem(tooLarge ? field.dataset.tooLarge : "");
}

field.addEventListener("change", checkSize);
field.form.addEventListener("submit", () => { sending.hidden = false; });
window.addEventListener("pageshow", () => { sending.hidden = true; });

document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const files = event.dataTransfer.files;
  if (files.length === 1 && /\.zip$/i.test(files[0].name)) {
    field.files = files;
    checkSize();
  } else {
    showProblem("Put all the files into one zip, and drop that zip here.");
  }
});
