// Points at last year's revenue, and follows its reference to the prior report.
{
  const cell = document.getElementById("f1t1-2-3");
  cell.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  const said = [...document.querySelectorAll("#tip p")].map((line) => line.textContent);
  const lit = [...document.querySelectorAll(".twin")].map((twin) => twin.id);
  const table = document.querySelector("#prior details");
  const unfolded = [table.open];
  cell.querySelector(".refs a:last-child").click();
  // The browser itself would say so only after this script.
  window.dispatchEvent(new HashChangeEvent("hashchange"));
  unfolded.push(table.open);
  const result = Object.assign(document.createElement("script"), { id: "seen", type: "application/json" });
  result.textContent = JSON.stringify({ said, lit, unfolded });
  document.body.append(result);
}
