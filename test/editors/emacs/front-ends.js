/** The Lisp that turns each front end on. */
export const FRONT_ENDS = {
  "the default minibuffer": "",
  // As vertico's manual advises; this clears the styles that packages register.
  vertico: `(vertico-mode 1)
            (require 'orderless)
            (setq completion-styles '(orderless) completion-category-defaults nil)`,
  helm: "(require 'helm-mode) (helm-mode 1)",
  ivy: "(ivy-mode 1)",
};

/** Each front end in the Emacs that the machine has, and the most used ones in the newer. */
export const SET_UPS = [
  ...Object.keys(FRONT_ENDS).map((frontEnd) => ({ frontEnd, version: 28 })),
  { frontEnd: "vertico", version: 30 },
  { frontEnd: "helm", version: 30 },
].map((setUp) => ({ ...setUp, init: FRONT_ENDS[setUp.frontEnd] }));

/** The Lisp that has each kind of menu open while one types, at once. */
export const MENUS = {
  company: "(global-company-mode 1) (setq company-idle-delay 0)",
  // The default dictionary of text modes is not installed.
  corfu: `(setq corfu-auto t corfu-auto-delay 0 text-mode-ispell-word-completion nil)
          (global-corfu-mode 1) (corfu-terminal-mode 1)`,
};

export const FILES = {
  ".gitignore": "",
  "README.md": "",
  "elisp/promise/.gitignore": "",
  "elisp/custom-zone/zone-waves.el": "",
  "src/main.c": "one\ntwo\nthree four\n",
  "x/lib/n.txt": "in x\n",
  "y/lib/n.txt": "in y\n",
};
