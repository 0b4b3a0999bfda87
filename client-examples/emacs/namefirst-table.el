;;; namefirst-table.el --- Completion tables that the server fills  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The server has matched and ranked already, so these tables come with a
;; completion style that neither filters nor sorts.

;;; Code:

(require 'namefirst-rows)

(defun namefirst--try-completion (input table predicate point)
  "Complete INPUT to the sole candidate of TABLE, or leave it and POINT alone.
PREDICATE is passed on.  A common prefix of labels is no better query."
  (pcase (all-completions input table predicate)
    ('nil nil)
    ((guard (test-completion input table predicate)) t)
    (`(,sole) (cons (substring-no-properties sole) (length sole)))
    (_ (cons input point))))

(defun namefirst--all-completions (input table predicate _point)
  "Return every candidate of TABLE for INPUT and PREDICATE."
  (all-completions input table predicate))

(add-to-list 'completion-styles-alist
             '(namefirst namefirst--try-completion namefirst--all-completions
                         "Leave matching to the namefirst server."))

(defun namefirst--table (rows-for &optional annotate)
  "Return a completion table on ROWS-FOR, a function from an input to rows.
Given nil, or the head of one of its rows, it must return the same rows again.
ANNOTATE returns what to show after the head of a row, by default its tail."
  ;; Not at load time: many set-ups clear this variable later.
  (setf (alist-get 'namefirst completion-category-defaults) '((styles namefirst) (cycle)))
  (lambda (input _predicate action)
    (pcase action
      ('metadata
       `(metadata (category . namefirst)
                  (display-sort-function . identity)
                  (cycle-sort-function . identity)
                  (annotation-function
                   . ,(lambda (head)
                        (when-let* ((row (namefirst--find-row head (funcall rows-for nil))))
                          (funcall (or annotate #'namefirst--row-tail) row))))))
      ('t (mapcar (lambda (row) (copy-sequence (namefirst--row-head row)))
                  (funcall rows-for input)))
      ('nil (and (funcall rows-for input) input))
      ('lambda (and (namefirst--find-row input (funcall rows-for nil)) t)))))

(provide 'namefirst-table)
;;; namefirst-table.el ends here
