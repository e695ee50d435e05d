// Says what Streamlit's markup leaves unsaid: the language, the main heading, and what the menu's arrows do.
// It also lets a phone's folded warnings open. It runs again whenever `words` changes.
function describePage(words) {
  const phone = matchMedia("(max-width: 767.98px)");
  const WARNINGS = ":is(.st-key-notices, .st-key-reasons) [role=alert]:has([data-testid=stAlertContentWarning])";
  const set = (selector, name, value) => {
    for (const one of document.querySelectorAll(selector)) if (one.getAttribute(name) !== value) one.setAttribute(name, value);
  };
  let frame;
  const describe = () => {
    frame = 0;
    set("[data-testid=stMain] h3", "aria-level", "1");
    set("[data-testid=stExpandSidebarButton]", "aria-label", words.menu);
    set("[data-testid=stSidebarCollapseButton] button", "aria-label", words.close);
    if (phone.matches) set(WARNINGS, "tabindex", "0");
  };
  const unfold = ({ type, key, target }) => {
    if (type === "click" || key === "Enter") target.closest?.(WARNINGS)?.toggleAttribute("data-unfolded");
  };

  window.stopDescribing?.();
  const observer = new MutationObserver(() => (frame ||= requestAnimationFrame(describe)));
  const listening = new AbortController();
  window.stopDescribing = () => (observer.disconnect(), listening.abort());
  observer.observe(document.body, { childList: true, subtree: true });
  for (const type of ["click", "keydown"]) document.addEventListener(type, unfold, { signal: listening.signal });
  document.documentElement.lang = words.language;
  describe();
}
