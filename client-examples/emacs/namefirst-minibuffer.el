;;; namefirst-minibuffer.el --- The picker in `completing-read'  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The front end for the default minibuffer, vertico, and whatever else
;; implements `completing-read'.

;;; Code:

(require 'namefirst-companions)
(require 'namefirst-list)
(require 'namefirst-picker)
(require 'namefirst-table)

(defvar icomplete-mode)
(defvar vertico--input)
(defvar vertico-count)
(declare-function vertico--candidate "ext:vertico")
(declare-function vertico--exhibit "ext:vertico")
(declare-function vertico--update "ext:vertico")

(defun namefirst-minibuffer--redraw-vertico (_new)
  "Have vertico read its table again."
  (setq vertico--input t)
  (vertico--update)
  (vertico--exhibit))

(defun namefirst-minibuffer--setup (picker bare)
  "Run PICKER in the current minibuffer.  If that is BARE, add a list to it."
  (pcase-let ((`(,redraw ,selected)
               (cond (bare
                      (namefirst-list--setup)
                      (list #'namefirst-list--redraw #'namefirst-list--selection))
                     ((bound-and-true-p vertico--input)
                      (setq-local vertico-count (namefirst--rows-that-fit vertico-count))
                      (list #'namefirst-minibuffer--redraw-vertico #'vertico--candidate)))))
    (setq-local completion-styles '(namefirst))
    (use-local-map (make-composed-keymap (namefirst--picker-keymap picker) (current-local-map)))
    (namefirst--attach picker #'minibuffer-contents-no-properties redraw
                       (and selected (lambda () (namefirst--entry-at picker (funcall selected)))))
    (namefirst-companions--offer-to-embark)))

(defun namefirst-minibuffer--rows (picker input)
  "Return the rows of PICKER for INPUT, as `namefirst--table' needs them."
  ;; A front end that cannot be told to redraw has to wait.
  (unless (or (not input)
              (namefirst--picker-redraw picker)
              (namefirst--find-row input (namefirst--picker-rows picker)))
    (namefirst--ask picker input)
    (namefirst--await picker t))
  (namefirst--picker-rows picker))

(defun namefirst-minibuffer--pick (prompt picker)
  "Run PICKER with PROMPT.  Return a list of the entry taken, or nil."
  (let* ((bare (and (eq completing-read-function #'completing-read-default)
                    (not (bound-and-true-p vertico-mode))))
         (icomplete-mode nil)
         (table (namefirst--table (apply-partially #'namefirst-minibuffer--rows picker)
                                  (apply-partially #'namefirst-companions--annotate picker)))
         (text (minibuffer-with-setup-hook
                   (:append (lambda () (namefirst-minibuffer--setup picker bare)))
                 (completing-read prompt table nil nil nil 'namefirst-history))))
    (namefirst-companions--taken picker text)))

(provide 'namefirst-minibuffer)
;;; namefirst-minibuffer.el ends here
