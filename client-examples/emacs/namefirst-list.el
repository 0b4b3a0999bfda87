;;; namefirst-list.el --- A live list for the default minibuffer  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The default minibuffer shows nothing until TAB.  This lists the
;; completions below the input as one types, and lets RET take one.

;;; Code:

(require 'cl-lib)
(require 'namefirst-rows)

(defface namefirst-selected '((t :inherit highlight :extend t))
  "Face of the selected row, in the default minibuffer."
  :group 'namefirst)

(defconst namefirst-list--lines 12
  "The height of the list, where the frame has room.")

(defvar-local namefirst-list--overlay nil)
(defvar-local namefirst-list--input nil "The input that the candidates match.")
(defvar-local namefirst-list--candidates nil)
(defvar-local namefirst-list--selected 0)
(defvar-local namefirst-list--top 0 "The index of the first candidate shown.")

(defvar namefirst-list--map
  (let ((map (make-sparse-keymap)))
    (set-keymap-parent map minibuffer-local-map)
    (dolist (key '("C-n" "<down>")) (define-key map (kbd key) #'namefirst-list-next))
    (dolist (key '("C-p" "<up>")) (define-key map (kbd key) #'namefirst-list-previous))
    (dolist (key '("C-v" "<next>")) (define-key map (kbd key) #'namefirst-list-next-page))
    (dolist (key '("M-v" "<prior>")) (define-key map (kbd key) #'namefirst-list-previous-page))
    (define-key map (kbd "TAB") #'namefirst-list-insert)
    (define-key map (kbd "RET") #'namefirst-list-accept)
    (define-key map (kbd "M-RET") #'exit-minibuffer)
    map))

(defun namefirst-list--setup ()
  "Show the list in the current minibuffer."
  (setq namefirst-list--overlay (make-overlay (point-max) (point-max) nil t t))
  (use-local-map namefirst-list--map)
  (add-hook 'post-command-hook #'namefirst-list--follow-input nil t))

(defun namefirst-list--update (&optional force)
  "Match the candidates to the input, if that has changed or with FORCE."
  (let ((input (minibuffer-contents-no-properties)))
    (when (or force (not (equal input namefirst-list--input)))
      (let ((all (completion-all-completions input minibuffer-completion-table
                                             minibuffer-completion-predicate (length input))))
        (when all (setcdr (last all) nil))
        (setq namefirst-list--candidates all
              namefirst-list--selected 0
              namefirst-list--input input)))))

(defun namefirst-list--follow-input ()
  "Bring the list up to date, unless more keys are waiting."
  ;; In a terminal, `while-no-input' loses most of a paste that interrupts it.
  (unless (input-pending-p) (namefirst-list--update))
  (namefirst-list--draw))

(defun namefirst-list--redraw (new)
  "Show the table's candidates afresh.  Keep the selection unless they are NEW."
  (let ((selected (and (not new) (> namefirst-list--selected 0) (namefirst-list--selection))))
    (namefirst-list--update t)
    (setq namefirst-list--selected
          (or (cl-position selected namefirst-list--candidates :test #'equal) 0))
    (namefirst-list--draw)))

(defun namefirst-list--selection ()
  "Return the selected candidate, if there is any."
  (nth namefirst-list--selected namefirst-list--candidates))

(defun namefirst-list--height ()
  "Return the number of lines that the list takes."
  (min namefirst-list--lines (/ (frame-height) 2)))

(defun namefirst-list--page ()
  "Return the number of candidates that are shown at once."
  (namefirst--rows-that-fit (namefirst-list--height)))

(defun namefirst-list--draw ()
  "Draw the page of candidates around the selected one."
  (setq namefirst-list--top (max (min namefirst-list--top namefirst-list--selected)
                                 (- namefirst-list--selected (1- (namefirst-list--page)))))
  (let* ((annotate (completion-metadata-get (completion-metadata "" minibuffer-completion-table nil)
                                            'annotation-function))
         (lines (cl-loop for candidate in (nthcdr namefirst-list--top namefirst-list--candidates)
                         for index from namefirst-list--top
                         repeat (namefirst-list--page)
                         for line = (concat candidate (funcall annotate candidate) "\n")
                         when (= index namefirst-list--selected)
                         do (add-face-text-property 0 (length line) 'namefirst-selected t line)
                         collect line)))
    (move-overlay namefirst-list--overlay (point-max) (point-max))
    (overlay-put namefirst-list--overlay 'after-string
                 (apply #'concat (propertize " " 'cursor t) "\n" lines)))
  (namefirst-list--resize))

(defun namefirst-list--resize ()
  "Give the minibuffer a steady height, and keep each row to its line."
  (let* ((window (active-minibuffer-window))
         (missing (- (1+ (namefirst-list--height)) (window-height window))))
    (setq-local resize-mini-windows 'grow-only
                max-mini-window-height (1+ (namefirst-list--height))
                truncate-lines (< (point-max) (window-width window)))
    (when (and (> missing 0) (not (frame-root-window-p window)))
      (window-resize window missing))))

(defun namefirst-list-next (&optional count)
  "Select the next entry, or the one COUNT further."
  (interactive "p" minibuffer-mode)
  (namefirst-list--update)
  (setq namefirst-list--selected
        (max 0 (min (+ namefirst-list--selected (or count 1))
                    (1- (length namefirst-list--candidates))))))

(defun namefirst-list-previous (&optional count)
  "Select the previous entry, or the one COUNT back."
  (interactive "p" minibuffer-mode)
  (namefirst-list-next (- (or count 1))))

(defun namefirst-list-next-page ()
  "Select the entry a page further."
  (interactive nil minibuffer-mode)
  (namefirst-list-next (namefirst-list--page)))

(defun namefirst-list-previous-page ()
  "Select the entry a page back."
  (interactive nil minibuffer-mode)
  (namefirst-list-previous (namefirst-list--page)))

(defun namefirst-list-insert ()
  "Replace the input with the selected entry."
  (interactive nil minibuffer-mode)
  (namefirst-list--update)
  (when-let* ((selection (namefirst-list--selection)))
    (delete-minibuffer-contents)
    (insert (substring-no-properties selection))))

(defun namefirst-list-accept ()
  "Take the selected entry, or the input if nothing matches it."
  (interactive nil minibuffer-mode)
  (namefirst-list-insert)
  (exit-minibuffer))

(provide 'namefirst-list)
;;; namefirst-list.el ends here
