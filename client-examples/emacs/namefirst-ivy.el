;;; namefirst-ivy.el --- The picker in ivy  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Ivy filters a completion table by itself, so the picker is a dynamic
;; collection there.

;;; Code:

(require 'namefirst-companions)
(require 'namefirst-picker)

(defvar ivy-display-style)
(defvar ivy-height)
(defvar ivy-last)
(declare-function ivy--input "ext:ivy")
(declare-function ivy-next-history-element "ext:ivy")
(declare-function ivy-read "ext:ivy")
(declare-function ivy-set-index "ext:ivy")
(declare-function ivy-state-current "ext:ivy")
(declare-function ivy-update-candidates "ext:ivy")

(defun namefirst-ivy--actions (picker)
  "Return the actions of PICKER for ivy's menu, the first being that of RET."
  `(1 ("o" ignore "select")
      ,@(mapcar (pcase-lambda (`(,key ,name ,function))
                  (list key (lambda (_text) (setf (namefirst--picker-action picker) function))
                        (downcase name)))
                (namefirst--picker-actions picker))))

(defun namefirst-ivy--next-history (count)
  "Go COUNT forward in the history, which ends in the file name at point.
Ivy's own command would take the symbol there."
  (interactive "p" minibuffer-mode)
  (if-let* (((zerop minibuffer-history-position))
            (name (namefirst--picker-suggestion namefirst--picker)))
      (progn (delete-minibuffer-contents) (insert name))
    (ivy-next-history-element count)))

(defun namefirst-ivy--keymap (picker)
  "Return the keys of PICKER, to go above those of ivy."
  (let ((map (make-sparse-keymap)))
    (set-keymap-parent map (namefirst--picker-keymap picker))
    (define-key map [remap ivy-next-history-element] #'namefirst-ivy--next-history)
    map))

(defun namefirst-ivy--pick (prompt picker)
  "Run PICKER with PROMPT.  Return a list of the entry taken, or nil."
  (require 'ivy)
  (let* ((texts (lambda (&rest _) (mapcar #'namefirst--row-text (namefirst--picker-rows picker))))
         (redraw (lambda (new)
                   (when new (ivy-set-index 0))
                   (ivy-update-candidates (funcall texts))))
         (selection (lambda ()
                      (namefirst--entry-at picker (ivy-state-current ivy-last)
                                           #'namefirst--row-text)))
         (ivy-display-style nil)
         (ivy-height (1+ (namefirst--rows-that-fit (1- ivy-height))))
         ;; The picker ends with its minibuffer, so leave `ivy-resume' its last session.
         (ivy-last ivy-last)
         (text (minibuffer-with-setup-hook
                   (lambda ()
                     (namefirst--attach picker #'ivy--input redraw selection)
                     (namefirst-companions--offer-to-embark))
                 (ivy-read prompt texts
                           :caller 'namefirst
                           :dynamic-collection t
                           :re-builder #'regexp-quote
                           :history 'namefirst-history
                           :keymap (namefirst-ivy--keymap picker)
                           :action (namefirst-ivy--actions picker)))))
    (namefirst-companions--taken picker text #'namefirst--row-text)))

(provide 'namefirst-ivy)
;;; namefirst-ivy.el ends here
