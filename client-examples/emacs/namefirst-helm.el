;;; namefirst-helm.el --- The picker in helm  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Helm filters and highlights a completion table by itself, so the picker
;; is a source of its own there.

;;; Code:

(require 'namefirst-picker)

(defvar helm-input)
(defvar helm-map)
(defvar helm-pattern)
(defvar helm-quit-hook)
(declare-function helm "ext:helm")
(declare-function helm-action-window "ext:helm")
(declare-function helm-exit-minibuffer "ext:helm")
(declare-function helm-get-selection "ext:helm")
(declare-function helm-make-source "ext:helm-source")
(declare-function helm-update "ext:helm")

(defun namefirst-helm--candidates (picker)
  "Return the rows of PICKER as candidates of helm."
  (mapcar (lambda (row) (cons (namefirst--row-text row) row)) (namefirst--picker-rows picker)))

(defun namefirst-helm--accept ()
  "Take the selection.  Helm's own command refuses a RET that is typed ahead."
  (interactive nil minibuffer-mode)
  (helm-exit-minibuffer))

(defun namefirst-helm--keymap (picker)
  "Return the keys of PICKER above those of helm."
  (let ((map (make-sparse-keymap)))
    (set-keymap-parent map (make-composed-keymap (namefirst--picker-keymap picker) helm-map))
    (define-key map (kbd "RET") #'namefirst-helm--accept)
    map))

(defun namefirst-helm--actions (picker)
  "Return the actions of PICKER for helm's menu, the first being that of RET."
  (cons (cons "Select" #'identity)
        (mapcar (pcase-lambda (`(,_key ,name ,function))
                  (cons name (lambda (row) (setf (namefirst--picker-action picker) function) row)))
                (namefirst--picker-actions picker))))

(defun namefirst-helm--input ()
  "Return the query, also while the minibuffer filters the menu of actions."
  (substring-no-properties (if (helm-action-window) helm-input (minibuffer-contents))))

(defun namefirst-helm--redraw (picker new)
  "Show the rows of PICKER.  Keep the selection unless they are NEW."
  (unless (helm-action-window)
    ;; Or helm would notice the input later, and move the selection back.
    (setq helm-pattern (minibuffer-contents) helm-input helm-pattern)
    (let ((selected (and (not new) (helm-get-selection nil t))))
      (helm-update (and selected (concat "^" (regexp-quote selected))) nil
                   (list (namefirst-helm--candidates picker))))))

(defun namefirst-helm--source (picker)
  "Return PICKER as a source, with helm's own matching turned off."
  (helm-make-source "Name first" 'helm-source-sync
                    :candidates (lambda () (namefirst-helm--candidates picker))
                    :match-dynamic t :nohighlight t :nomark t
                    :candidate-number-limit namefirst-limit
                    :keymap (namefirst-helm--keymap picker)
                    :action (namefirst-helm--actions picker)))

(defun namefirst-helm--pick (prompt picker)
  "Run PICKER with PROMPT.  Return the selected row, or nil for the input."
  (require 'helm)
  (let* ((quit nil)
         (helm-quit-hook (cons (lambda () (setq quit t)) helm-quit-hook))
         (row (minibuffer-with-setup-hook
                  (lambda ()
                    (namefirst--attach picker #'namefirst-helm--input
                                       (apply-partially #'namefirst-helm--redraw picker)))
                (helm :sources (namefirst-helm--source picker)
                      :prompt prompt :history 'namefirst-history :buffer "*helm namefirst*"
                      ;; The source's own keys apply only once it has rows.
                      :keymap (namefirst-helm--keymap picker)
                      :resume 'noresume :truncate-lines t))))
    (when quit (signal 'quit nil))
    row))

(provide 'namefirst-helm)
;;; namefirst-helm.el ends here
